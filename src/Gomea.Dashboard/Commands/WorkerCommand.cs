using System.CommandLine;
using System.Globalization;
using Gomea.Dashboard.Hosting;
using Gomea.Dashboard.Operation;
using Gomea.Experiments.Services;
using Gomea.Experiments.Work;
using Gomea.Optimization;

namespace Gomea.Dashboard.Commands;

internal static class WorkerCommand
{
    public static string KeyOf(string setting) => $"{ServerSettings.Section}:{nameof(ServerSettings.Worker)}:{setting}";

    public static Command Define(Terminal terminal)
    {
        var (database, data, threads, logFormat) = (SharedOptions.Database(), SharedOptions.Data(), SharedOptions.Threads(), SharedOptions.LogFormat());
        var name = new Option<string?>("--name") { Description = "What the Workers page calls it. By default, the machine's name.", HelpName = "NAME" };
        var devices = new Option<string?>("--devices") { Description = "The kinds of run that it takes: any of cpu, gpu and emulated, parted by commas. By default, all that the machine has.", HelpName = "LIST" };
        var memory = new Option<double?>("--memory")
        {
            Description = "The gigabytes that its runs may take together. By default, most of the machine's.",
            HelpName = "GB",

            // What is no number is refused with the numbers that are out of range.
            CustomParser = result => double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var gigabytes) ? gigabytes : double.NaN,
        };
        data.Description = "The worker's own folder, for its settings and a cache of input data.";
        var command = new Command("worker", "Takes runs from the queue of a PostgreSQL database.") { database, threads, name, devices, memory, data, logFormat };
        command.SetAction((parsed, cancellation) => WorkAsync(
            new()
            {
                [$"{ServerSettings.Section}:{nameof(ServerSettings.Database)}"] = parsed.GetValue(database),
                [$"{ServerSettings.Section}:{nameof(ServerSettings.Data)}"] = parsed.GetValue(data),
                [$"{ServerSettings.Section}:{nameof(ServerSettings.Threads)}"] = $"{parsed.GetValue(threads)}",
                [KeyOf(nameof(WorkerSettings.Enabled))] = "true",
                [KeyOf(nameof(WorkerSettings.Name))] = parsed.GetValue(name),
                [KeyOf(nameof(WorkerSettings.Devices))] = parsed.GetValue(devices),
                [KeyOf(nameof(WorkerSettings.MemoryGb))] = $"{parsed.GetValue(memory)}",
                [LogLines.FormatKey] = parsed.GetValue(logFormat),
                [MachineHosting.ProgramsFileKey] = parsed.GetValue<string?>(MachineOptions.ProgramsName),
            },
            terminal,
            cancellation));
        return command;
    }

    private static async Task<int> WorkAsync(Dictionary<string, string?> given, Terminal terminal, CancellationToken cancellation)
    {
        var builder = Host.CreateApplicationBuilder(new HostApplicationBuilderSettings
        {
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. given.Where(setting => !string.IsNullOrEmpty(setting.Value)).Select(setting => $"--{setting.Key}={setting.Value}")],
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.Configuration.AddUserSettings();
        LogLines.AddTo(builder.Logging, builder.Configuration);
        var settings = builder.Configuration.ForServer();
        if (settings.Postgres is null)
        {
            throw new InputException("A worker needs the server's PostgreSQL database. Give its connection string with --database, or in the variable Gomea__Database.");
        }

        builder.Services.AddMachineCatalog();
        builder.Services.AddWorker(_ => settings);
        using var host = builder.Build();
        await host.StartAsync(cancellation);
        var worker = host.Services.GetRequiredService<RunWorker>().Describe();
        await terminal.Output.WriteLineAsync($"Worker {worker.Name} takes runs from {settings.Place}");
        await terminal.Output.FlushAsync(cancellation);
        await LogLines.TellAsync(
            host.Services,
            terminal.Error,
            $"It offers {string.Join(", ", worker.Devices.Concat(worker.Programs))} on {worker.Threads} {(worker.Threads == 1 ? "thread" : "threads")}. Press Ctrl+C to hand its runs back and stop.");
        await host.WaitForShutdownAsync(cancellation);
        return ExitCode.Success;
    }
}
