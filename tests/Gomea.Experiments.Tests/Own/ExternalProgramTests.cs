using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Tests.Own;

/// <summary>The programs are shell scripts, which note each process that they start and each request that they get.</summary>
public sealed class ExternalProgramTests : IDisposable
{
    private const string Echo = "while read n x y; do echo $x >> asked; echo $n $x $y; done";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("sleep 600 & echo $! >> pids; wait", "no answer within 0.5 s", 0.5)]
    [InlineData("(sleep 600 & echo $! >> pids); echo Segfault >&2; exit 3", "exit code 3 before it answered. Its last message was 'Segfault'")]
    [InlineData("yes \"# $(seq -s . 500)\"", "more than 64 MiB")]
    [InlineData("yes >&2", "more than 64 MiB")]
    [InlineData("cat /dev/zero", "a line of more than 64 KiB")]
    [InlineData("printf 'Hello\\033[2J\\n'; sleep 600", "printed 'Hello [2J', which does not begin with the number")]
    [InlineData("read n x; echo $n 0,5 1", "'0,5', which is not a number")]
    [InlineData("read n x; echo $n 1", "has 1 values")]
    [InlineData("read n x; printf '1 2 3'; exit 1", "exit code 1")]
    [InlineData("read n x; echo $n -nan 1", "NaN")]
    [InlineData("read n x; echo $n fail the mesh folded", "reported 'the mesh folded'")]
    public async Task A_program_that_misbehaves_gets_a_clear_message_and_leaves_no_process(string script, string cause, double timeout = 100)
    {
        var summary = Run(script, "'evaluations': 1", $", 'timeoutSeconds': {JsonValue.Create(timeout).ToJsonString()}").Summary;

        Assert.Equal(RunStatus.Failed, summary.Status);
        Assert.Contains(cause, summary.Error);
        await AllEndedAsync();
    }

    [Theory]
    [InlineData("read n x y; printf '\\357\\273\\277# starting\\r\\n\\n%s.0\\t2.5D+00  3\\r\\n' $n")]
    [InlineData("read n x y; printf '%s 2.5 3' $n")]
    [InlineData("while read n x y; do echo log >&2; echo $n 2.5 3; done")]
    public void Answers_are_read_in_the_forms_that_programs_print(string script)
    {
        using var bench = Declare(script);

        Assert.All(bench.Planner.OpenProblem(new() { ["name"] = "external" }).Evaluate([[0, 1], [1, 0], [1, 1]], WorkerTeam.Single), row => Assert.Equal([2.5, 3], row));
    }

    [Theory]
    [InlineData("idw-saea")]
    [InlineData("k-rvea")]
    [InlineData("mo-rv-gomea")]
    public async Task Crashes_are_recorded_and_do_not_end_the_run(string algorithm)
    {
        var (summary, _, result, _) = Run("while read n x y; do case $x in 0.[0-2]*|0|*E*) exit 9;; esac; echo $n $x $y; done", "'evaluations': 60", ", 'parallel': 3", algorithm);
        var trail = Trails.Stored(result!.ToFront(summary))!;
        var failed = trail.Points.Count(point => point.Objectives is null);

        Assert.Equal((RunStatus.Completed, summary.Evaluations), (summary.Status, trail.Points.Count));
        Assert.Equal(failed, Assert.Single(trail.Failures).Value);
        Assert.StartsWith($"{failed} of {trail.Points.Count} evaluations failed: The program ended with exit code 9", summary.Notes![0]);
        Assert.All(result.Rows, row => Assert.True(row.Objectives.SequenceEqual(row.Variables) && row.Variables[0] >= 0.3));
        await AllEndedAsync();
    }

    [Fact]
    public void Several_copies_work_at_once()
    {
        // No copy answers before all three are there.
        var script = "touch here$GOMEA_WORKER; until [ -e here0 -a -e here1 -a -e here2 ]; do sleep 0.02; done; " + Echo;

        Assert.Null(Run(script, "'evaluations': 10", ", 'parallel': 3, 'timeoutSeconds': 100").Summary.Notes);
    }

    [Fact]
    public void No_evaluation_is_paid_for_twice_until_the_script_changes()
    {
        int Asked() => File.ReadAllLines(folder["asked"]).Length;
        Run(Echo, "'evaluations': 15");
        File.AppendAllText(Directory.GetFiles(folder["evaluations"], "*", SearchOption.AllDirectories).Single(), "{\"variables\":[0.5,");
        var longer = Run(Echo, "'evaluations': 21").Summary;

        Assert.Equal((21, 21), (Asked(), longer.Evaluations));
        Assert.StartsWith("15 of 21 evaluations had been done before", longer.Notes![0]);
        Run(Echo + " # edited", "'evaluations': 5");
        Assert.Equal(26, Asked());
    }

    [Fact]
    public async Task A_limit_on_time_ends_the_evaluations_under_way_without_counting_them()
    {
        var summary = Run("sleep 600", "'seconds': 0.3").Summary;

        Assert.Equal((RunStatus.Completed, StopReason.Seconds, 0), (summary.Status, summary.StopReason, summary.Evaluations));
        Assert.False(Directory.Exists(folder["evaluations"]));
        await AllEndedAsync();
    }

    [Theory]
    [InlineData("'command': ['sh']", "", "Unknown key 'command'")]
    [InlineData("'program': 'sh'", "", "Unknown program 'sh'")]
    [InlineData("", ", 'timeoutSecond': 1", "'timeoutSeconds'")]
    [InlineData("", ", 'folder': 'absent'", "does not exist")]
    public void An_experiment_cannot_name_a_command_and_a_wrong_declaration_is_refused(string options, string declared, string cause)
    {
        using var bench = Declare(Echo, declared);

        Assert.Contains(cause, bench.Refusal($"{{ 'problems': {{ 'name': 'external', {options} }} }}"));
    }

    private Bench Declare(string script, string more = "")
    {
        Prerequisite.Program("setsid");
        folder.Write("program.sh", $"echo $$ >> pids\n{script}\n");
        var file = folder.Write("appsettings.json", Bench.Json(
            $"{{ 'Gomea': {{ 'Programs': {{ 'mine': {{ 'Command': ['sh', 'program.sh'], 'dimension': 2, 'objectives': ['a', 'b'], 'bounds': [0, 1] {more} }} }} }} }}"));
        return new Bench(new MachineSettings { DataFolder = folder.Root, SettingsFile = file }.ApplyTo(ExperimentCatalog.Default));
    }

    private RunOutcome Run(string script, string stop, string more = "", string algorithm = "idw-saea")
    {
        using var bench = Declare(script, more);
        return bench.Run($"{{ 'problems': 'external', 'algorithms': '{algorithm}', 'stop': {{ {stop} }} }}");
    }

    private Task AllEndedAsync() => Processes.AllEndedAsync(folder["pids"]);
}
