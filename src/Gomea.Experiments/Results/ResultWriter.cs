using System.Diagnostics;
using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Running;

namespace Gomea.Experiments.Results;

/// <summary>Fills a result folder as runs end. Its <c>runs.json</c> is whole at any moment, and never calls a run running.</summary>
/// <param name="dataFolder">The folder that the problems' paths start from.</param>
/// <param name="planned">The runs, numbered from 1.</param>
internal sealed class ResultWriter(string folder, string dataFolder, IReadOnlyList<RunSummary> planned)
{
    // Writing the list takes at most about a twentieth of the time, however many runs there are.
    private const int RestPerWrite = 20;

    private readonly List<RunSummary> runs = [.. planned];
    private readonly FileBlobStore files = new(folder, isDurable: false);
    private long writtenAt;
    private TimeSpan rest;

    public IReadOnlyList<RunSummary> Runs => runs;

    /// <summary>Moves results that the folder already holds into a new subfolder, and gives its path; null if there were none.</summary>
    public string? SetAsideEarlierResults()
    {
        var list = Path.Combine(folder, ResultFolder.RunsFile);
        if (!File.Exists(list))
        {
            return null;
        }

        var aside = Enumerable.Range(1, int.MaxValue).Select(number => Path.Combine(folder, $"earlier-{number}")).First(path => !Path.Exists(path));
        Directory.CreateDirectory(aside);
        foreach (var run in Directory.GetDirectories(folder, "run-*").Where(run => File.Exists(Path.Combine(run, ResultFolder.RunFileName))))
        {
            var target = Path.Combine(aside, Path.GetFileName(run));
            Directory.Move(run, target);
            ResultFolder.NoteMove(run, target);
        }

        if (Path.Combine(folder, ResultFolder.CheckpointsFolder) is var checkpoints && Directory.Exists(checkpoints))
        {
            Directory.Move(checkpoints, Path.Combine(aside, ResultFolder.CheckpointsFolder));
        }

        File.Move(list, Path.Combine(aside, ResultFolder.RunsFile));
        return aside;
    }

    /// <summary>Plans further runs, which are numbered on from the last.</summary>
    public void Extend(IEnumerable<RunSummary> more)
    {
        foreach (var run in more)
        {
            runs.Add(run with { Id = runs.Count + 1 });
        }
    }

    public void Add(RunOutcome outcome, RunPlanner planner)
    {
        var (run, result) = (outcome.Summary, outcome.Result);
        var tables = new RunTables(
            outcome.History.Points,
            result?.ToFront(run),
            result is null ? [] : Enumerable.Range(0, run.Dimension).Select(planner.OpenProblem(run.Problem).VariableName),
            result?.Rows.Select(row => row.Variables) ?? []);
        var runFolder = Path.Combine(folder, ResultFolder.FolderOf(run.Id));
        runs[(int)run.Id - 1] = ResultFolder.WriteRun(run, tables, Path.GetRelativePath(runFolder, dataFolder), files.Create);
        if (outcome.History.Linkage.Count > 0)
        {
            using var linkage = files.Create($"{ResultFolder.FolderOf(run.Id)}/linkage.json");
            JsonSerializer.Serialize(linkage, outcome.History.Linkage, ResultJson.Compact);
        }

        if (Stopwatch.GetElapsedTime(writtenAt) >= rest || run.Seconds >= 1)
        {
            WriteList();
        }
    }

    /// <summary>Marks the runs that never began as cancelled.</summary>
    public void Close()
    {
        for (var index = 0; index < runs.Count; index++)
        {
            runs[index] = runs[index].IsFinished ? runs[index] : runs[index] with { Status = RunStatus.Cancelled };
        }

        WriteList();
    }

    public void WriteList()
    {
        var began = Stopwatch.GetTimestamp();
        var path = Path.Combine(folder, ResultFolder.RunsFile);
        using (var file = File.Create(path + ".new"))
        {
            ResultFolder.WriteRuns(runs, file);
        }

        File.Move(path + ".new", path, overwrite: true);
        (writtenAt, rest) = (Stopwatch.GetTimestamp(), Stopwatch.GetElapsedTime(began) * RestPerWrite);
    }
}
