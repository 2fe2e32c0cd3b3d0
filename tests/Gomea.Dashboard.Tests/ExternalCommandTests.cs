using System.Diagnostics;
using System.Text.Json.Nodes;
using Gomea.Dashboard.Commands;

namespace Gomea.Dashboard.Tests;

public sealed class ExternalCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_python_example_runs()
    {
        Prerequisite.Program("python3");
        var run = await RunAsync(Path.Combine(Prerequisite.RepositoryRoot, "examples", "external"));

        Assert.Equal(300, (double)run["evaluations"]!);
        Assert.Contains("the solver diverged", (string?)run["notes"]![0]);
        Assert.StartsWith("cost,error\n", await File.ReadAllTextAsync(folder["out/run-1/front.csv"]));
    }

    [Fact]
    public async Task After_a_kill_no_process_is_left_and_no_finished_evaluation_is_done_again()
    {
        Prerequisite.Program("setsid");
        folder.Write("hang", "");
        folder.Write("program.sh", """
            echo $$ >> pids
            while read n x; do
              if [ $n = 8 -a -e hang ]; then sleep 600 & echo $! >> pids; rm hang; wait; fi
              echo $x >> answered; echo $n $x
            done
            """);
        folder.Write("programs.json", """{ "programs": { "mine": { "command": ["sh", "program.sh"], "dimension": 2, "objectives": ["a", "b"], "parallel": 1 } } }""");
        folder.Write("experiment.json", """{ "problems": "external", "algorithms": "idw-saea", "stop": { "evaluations": 20 } }""");
        using var gomea = Process.Start(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "gomea.dll"), .. Arguments(folder.Root)]);
        await Eventually.ReadAsync(() => Task.FromResult(File.Exists(folder["hang"]) && !gomea.HasExited), waits => !waits);

        gomea.Kill();
        await Processes.AllEndedAsync(folder["pids"]);
        var run = await RunAsync(folder.Root);

        Assert.StartsWith("7 of 20 evaluations had been done before", (string?)run["notes"]![0]);
        Assert.Equal(20, File.ReadLines(folder["answered"]).Count());
    }

    private string[] Arguments(string from) =>
        ["run", Path.Combine(from, "experiment.json"), "--programs", Path.Combine(from, "programs.json"), "--out", folder["out"], "--data", folder["data"]];

    private async Task<JsonNode> RunAsync(string from)
    {
        using StringWriter output = new();
        Assert.True(await CommandLine.RunAsync(Arguments(from), new Terminal(output, output)) == 0, output.ToString());
        return JsonNode.Parse(await File.ReadAllTextAsync(folder["out/runs.json"]))![0]!;
    }
}
