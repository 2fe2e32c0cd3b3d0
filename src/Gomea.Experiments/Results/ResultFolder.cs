using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Experiments.Results;

/// <summary>What a run's folder says of itself, so that <c>gomea export</c> needs nothing else.</summary>
/// <param name="DataFolder">The folder that the problem's paths start from, relative to this one.</param>
internal sealed record RunFile(int Version, RunSummary Run, string? DataFolder = null, IReadOnlyList<Measure>? Measures = null, JsonNode? Details = null);

/// <summary>The layout of results on disk and in a zip: <c>runs.json</c>, and a folder for each run.</summary>
internal static class ResultFolder
{
    public const string RunsFile = "runs.json";
    public const string RunFileName = "run.json";
    public const string ExperimentFileName = "experiment.json";
    public const string CheckpointsFolder = "checkpoints";

    private const int Version = 1;

    public static string FolderOf(long runId) => FormattableString.Invariant($"run-{runId}");

    public static void WriteRuns(IEnumerable<RunSummary> runs, Stream stream) => JsonSerializer.Serialize(stream, runs, ResultJson.Readable);

    /// <summary>Writes a run's folder, and gives the summary that names it.</summary>
    /// <param name="create">Opens a new file, given its path from the result folder.</param>
    public static RunSummary WriteRun(RunSummary run, RunTables tables, string? dataFolder, Func<string, Stream> create)
    {
        run = run with { Folder = FolderOf(run.Id) };
        foreach (var name in tables.FileNames)
        {
            using var table = create($"{run.Folder}/{name}");
            tables.Write(name, table);
        }

        using var file = create($"{run.Folder}/{RunFileName}");
        JsonSerializer.Serialize(file, new RunFile(Version, run, dataFolder, tables.Front?.Measures, tables.Front?.Details), ResultJson.Readable);
        return run;
    }

    /// <summary>Keeps a run's data within reach after its folder has moved.</summary>
    public static void NoteMove(string from, string to)
    {
        try
        {
            if (ReadRun(to) is { DataFolder: { } data } file)
            {
                var moved = file with { DataFolder = Path.GetRelativePath(to, Path.Combine(from, data)) };
                File.WriteAllText(Path.Combine(to, RunFileName), JsonSerializer.Serialize(moved, ResultJson.Readable));
            }
        }
        catch (InputException)
        {
            // A file that this version cannot read stays as it is.
        }
    }

    public static RunFile ReadRun(string folder)
    {
        var path = Path.Combine(folder, RunFileName);
        if (!File.Exists(path))
        {
            var hint = File.Exists(Path.Combine(folder, RunsFile)) ? $" Name one run's folder, as 'folder' in {RunsFile} gives it." : "";
            throw new InputException($"{folder}: This is not a run's folder, as it has no {RunFileName}.{hint}");
        }

        try
        {
            using var stream = TextInput.OpenFile(path);
            var file = JsonSerializer.Deserialize<RunFile>(stream, ResultJson.Compact);
            return file is { Version: Version, Run: not null } ? file : throw new InputException($"{path}: This is not version {Version} of a run's file.");
        }
        catch (JsonException exception)
        {
            throw new InputException($"{path}: The file is damaged. {exception.Message}", exception);
        }
    }

    /// <param name="row">Null for the suggested one.</param>
    public static StoredSolution ReadSolution(string folder, RunFile file, int? row)
    {
        var run = file.Run;
        if (file.Measures is null)
        {
            throw new InputException($"{folder}: The run has no solutions.");
        }

        var front = new RunFront(run.Objectives, file.Measures, ReadRows(folder, RunTables.FrontFile, 0, int.MaxValue), run.Suggested ?? 0, file.Details);
        var index = front.CheckRow(row);
        return ReadRows(folder, RunTables.SolutionsFile, index, 1) is [var variables] && variables.Length == run.Dimension
            ? new StoredSolution(index, variables, front, (ulong)run.Seed)
            : throw new InputException($"{Path.Combine(folder, RunTables.SolutionsFile)}: Row {index} does not hold the run's {run.Dimension} variables.");
    }

    private static double[][] ReadRows(string folder, string name, int first, int count)
    {
        var path = Path.Combine(folder, name);
        using var reader = TextInput.Reader(TextInput.OpenFile(path));
        for (var line = 0; line <= first; line++)
        {
            reader.ReadLine();
        }

        return [.. PointsFile.Read(reader, path, firstLine: first + 2).Take(count).Select(row => row.Values)];
    }
}
