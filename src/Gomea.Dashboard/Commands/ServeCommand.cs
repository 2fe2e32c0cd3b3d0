using System.CommandLine;
using System.Net.Sockets;
using Gomea.Dashboard.Access;
using Gomea.Dashboard.Hosting;
using Gomea.Dashboard.Operation;
using Gomea.Experiments.Services;
using Gomea.Optimization;

namespace Gomea.Dashboard.Commands;

internal static class ServeCommand
{
    public static Command Define(Command command, Terminal terminal)
    {
        var urls = new Option<string?>("--urls") { Description = "The addresses to listen on, parted by semicolons. Port 0 takes a free one. Off loopback everyone must sign in.", HelpName = "URL" };
        var signIn = new Option<bool>("--require-sign-in") { Description = "Asks for sign-in on loopback too, as behind a reverse proxy." };
        var data = SharedOptions.Data();
        var database = SharedOptions.Database();
        var threads = SharedOptions.Threads();
        var logFormat = SharedOptions.LogFormat();
        command.Add(urls);
        command.Add(signIn);
        command.Add(logFormat);
        command.Add(data);
        command.Add(database);
        command.Add(threads);
        var noWorker = new Option<bool>("--no-worker") { Description = "Leaves all runs to the workers that share the --database." };
        command.Add(noWorker);
        command.SetAction((parsed, cancellation) => ServeAsync(
            new()
            {
                [LogLines.FormatKey] = parsed.GetValue(logFormat),
                [WebHostDefaults.ServerUrlsKey] = parsed.GetValue(urls),
                [Listening.RequireSignInKey] = parsed.GetValue(signIn) ? "true" : null,
                [$"{ServerSettings.Section}:{nameof(ServerSettings.Data)}"] = parsed.GetValue(data),
                [$"{ServerSettings.Section}:{nameof(ServerSettings.Database)}"] = parsed.GetValue(database),
                [$"{ServerSettings.Section}:{nameof(ServerSettings.Threads)}"] = $"{parsed.GetValue(threads)}",
                [WorkerCommand.KeyOf(nameof(ServerSettings.Worker.Enabled))] = parsed.GetValue(noWorker) ? "false" : null,
                [MachineHosting.ProgramsFileKey] = parsed.GetValue<string?>(MachineOptions.ProgramsName),
            },
            terminal,
            cancellation));
        return command;
    }

    private static async Task<int> ServeAsync(Dictionary<string, string?> settings, Terminal terminal, CancellationToken cancellation)
    {
        var builder = DashboardHost.CreateBuilder([.. settings.Where(setting => !string.IsNullOrEmpty(setting.Value)).Select(setting => $"--{setting.Key}={setting.Value}")]);
        await using var app = DashboardHost.Build(builder);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception exception) when (exception is IOException or SocketException)
        {
            await app.StopAsync(CancellationToken.None);
            throw new InputException($"{exception.Message} Choose another address with --urls.", exception);
        }

        await LogLines.TellAsync(app.Services, terminal.Error, $"Data is kept in {app.Services.GetRequiredService<ServerSettings>().Place}. Press Ctrl+C to stop.");
        foreach (var address in app.Urls)
        {
            await terminal.Output.WriteLineAsync($"Gomea Dashboard is at {address}");
        }

        await terminal.Output.FlushAsync(cancellation);
        await app.WaitForShutdownAsync(cancellation);
        return ExitCode.Success;
    }
}
