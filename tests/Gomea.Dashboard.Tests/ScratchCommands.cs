using System.Diagnostics;
using Gomea.Dashboard.Commands;

namespace Gomea.Dashboard.Tests;

/// <summary>Runs <c>gomea</c> with the words of a line. An @ stands for the scratch folder.</summary>
internal static class ScratchCommands
{
    public static async Task<(int Code, string Output, string Error)> GomeaAsync(this ScratchFolder folder, string line, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), error = new();
        var code = await CommandLine.RunAsync(folder.Words(line), new Terminal(output, error), cancellation);
        return (code, output.ToString(), error.ToString());
    }

    /// <summary>In a process of its own, with an environment variable.</summary>
    public static Process StartGomea(this ScratchFolder folder, string line, string variable, string value) => Process.Start(
        new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "gomea.dll"), .. folder.Words(line)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [variable] = value },
        })!;

    private static string[] Words(this ScratchFolder folder, string line) => [.. line.Split(' ').Select(word => word.StartsWith('@') ? folder[word[1..]] : word)];
}
