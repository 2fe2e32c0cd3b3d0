using System.Text.Json;
using Gomea.Analysis;
using Gomea.Analysis.Formats;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Experiments.Comparing;

/// <summary>Reads the runs under a path: result folders, bundles, and the folders of IOHprofiler and COCO.</summary>
internal static class ResultPaths
{
    private const int MostDepth = 20;

    /// <param name="name">What the user calls the path.</param>
    /// <param name="unfinished">Hears of each run that is left out as it has not ended.</param>
    public static IReadOnlyList<RunRecord> Read(string path, string name, Action unfinished)
    {
        var isFile = File.Exists(path);
        var (folder, folderName) = isFile ? (Path.GetDirectoryName(path)!, Path.GetDirectoryName(name) ?? "") : (path, name);
        var isOwn = !isFile || Path.GetFileName(path) is ResultFolder.RunsFile or ResultFolder.RunFileName or Bundle.ManifestName;
        List<RunRecord> runs = [.. isOwn ? ReadOwn(FileIn(folder, folderName, ""), MostDepth, unfinished) : []];
        if (!isFile || !isOwn)
        {
            runs.AddRange(ReadForeign(path, folderName).Select(run => run with { Settings = new Dictionary<string, string>(run.Settings) { [Setting.Experiment] = name } }));
        }

        return runs.Count > 0 ? runs
            : throw new InputException($"{name}: This holds no run that has ended. Expected {ResultFolder.RunsFile}, a bundle, IOHprofiler_*.json or *.info, at any depth.");
    }

    public static IReadOnlyList<RunRecord> ReadForeign(string path, string name) => BenchmarkFolder.Read(path, name, OpenText);

    public static DataFile FileIn(string folder, string folderName, string file) => new(folder, folderName, Path.Combine(folder, file), OpenText);

    public static DataFile Child(this DataFile folder, string name) => folder with { FullPath = Path.Combine(folder.FullPath, name) };

    /// <summary>Reads JSON of our own, in which a missing or null value is a fault.</summary>
    /// <param name="line">The line on which the text starts.</param>
    public static T Parse<T>(this DataFile file, string text, long line = 1)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text, ResultJson.Strict) ?? throw file.Fault(line, "Expected a value, not null.");
        }
        catch (JsonException exception)
        {
            throw file.Fault(line + (exception.LineNumber ?? 0), $"The file is damaged at {exception.Path}. {exception.Message.Split(" Path:")[0]}");
        }
    }

    public static T Parse<T>(this DataFile file) => file.Parse<T>(file.ReadAll());

    /// <summary>Refuses a run that lacks what lists and charts rely on.</summary>
    public static RunSummary Checked(this RunSummary? run, DataFile file, long line) =>
        run is { Objectives.Count: > 0, Dimension: > 0, Evaluations: >= 0 and <= double.MaxValue, Seconds: >= 0 and <= double.MaxValue } && Enum.IsDefined(run.Status)
        && run.Objectives.All(objective => objective is not null) && (run.ReferencePoint?.Length ?? run.Objectives.Count) == run.Objectives.Count
        && run.Problem["name"]?.GetValueKind() == JsonValueKind.String && run.Algorithm["name"]?.GetValueKind() == JsonValueKind.String
            ? run
            : throw file.Fault(line, "A run lacks the name of its problem or algorithm, its objectives, its dimension or its costs.");

    private static StreamReader OpenText(string path) => TextInput.Reader(TextInput.OpenFile(path));

    // A result folder's subfolders are its runs and the earlier results that were set aside, so the search ends there.
    private static IEnumerable<RunRecord> ReadOwn(DataFile folder, int depth, Action unfinished)
    {
        var name = folder.Name.TrimEnd('.', '/') is { Length: > 0 } given ? given : folder.Name;
        if (Bundle.Open(folder) is { } bundle)
        {
            return Ended(bundle.ReadRuns(), run => run.Run).Select(run => RunRecords.From(run.Run, name, run.History.Points, () => run.Front?.Rows, () => run.History.Fronts));
        }

        if (folder.Child(ResultFolder.RunsFile).Exists)
        {
            return Ended(ResultFolderReader.ReadList(folder), run => run.Run).Select(run => ResultFolderReader.ReadRecord(run.Run, run.Folder, name));
        }

        if (folder.Child(ResultFolder.RunFileName) is { Exists: true } single)
        {
            return [ResultFolderReader.ReadRecord(single.Parse<RunFile>().Run.Checked(single, 1), folder, Path.GetDirectoryName(name) ?? name)];
        }

        return depth == 0 ? [] : Directory.GetDirectories(folder.FullPath, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)
            .SelectMany(child => ReadOwn(folder with { FullPath = child }, depth - 1, unfinished));

        IEnumerable<T> Ended<T>(IEnumerable<T> runs, Func<T, RunSummary> summary)
        {
            foreach (var run in runs)
            {
                if (summary(run).CanBeCompared())
                {
                    yield return run;
                }
                else
                {
                    unfinished();
                }
            }
        }
    }
}
