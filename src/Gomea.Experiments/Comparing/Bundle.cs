using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Gomea.Analysis.Formats;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;

namespace Gomea.Experiments.Comparing;

/// <param name="File">The experiment file.</param>
internal sealed record BundleManifest(int Version, string Name, JsonObject File, int RunCount, IReadOnlyList<string> Tags, string? Description = null, string? Notes = null);

/// <param name="VariableCount">The length of each of its solutions.</param>
internal sealed record BundledRun(RunSummary Run, RunHistory History, RunFront? Front = null, int VariableCount = 0, IReadOnlyList<LinkageFrame>? Linkage = null);

/// <summary>An experiment with all that its runs read and found, unpacked in a folder.</summary>
internal sealed class Bundle(DataFile folder, BundleManifest manifest)
{
    public const int Version = 1;
    public const string ManifestName = "bundle.json";

    /// <summary>A <see cref="BundledRun"/> on each line.</summary>
    public const string RunsName = "runs.jsonl";

    /// <summary>The solutions of all runs in their order, as little-endian doubles.</summary>
    public const string SolutionsName = "solutions.f64";

    public const string UploadsName = "uploads";

    public BundleManifest Manifest => manifest;

    /// <summary>The id and the folder of each upload that the experiment names.</summary>
    public IEnumerable<(string Id, string Folder)> Uploads => UploadStore.IdsIn(manifest.File.ToJsonString())
        .Select(id => (Id: id, Folder: folder.Child(UploadsName).Child(id).FullPath))
        .Where(upload => Directory.Exists(upload.Folder));

    /// <summary>Null where the folder is no bundle.</summary>
    public static Bundle? Open(DataFile folder)
    {
        if (folder.Child(ManifestName) is not { Exists: true } file)
        {
            return null;
        }

        var version = PlacedJson.Read(file)["version"];
        if (version.Number != Version)
        {
            throw version.Fault($"This gomea reads version {Version} of a bundle. Update it to read this one.");
        }

        var missing = new[] { RunsName, SolutionsName }.Select(folder.Child).FirstOrDefault(part => !part.Exists);
        return missing is null ? new Bundle(folder, file.Parse<BundleManifest>()) : throw new InputException($"{missing.Name}: The bundle lacks this file.");
    }

    /// <summary>Checks each run as it is read, and after the last that nothing is missing.</summary>
    public IEnumerable<BundledRun> ReadRuns()
    {
        var (file, solutions) = (folder.Child(RunsName), folder.Child(SolutionsName));
        var (count, bytes) = (0, 0.0);
        foreach (var (line, text) in file.Lines(DataFile.MostLettersInLongLine))
        {
            var run = count < BenchmarkFolder.MostRuns ? file.Parse<BundledRun>(text, line) : throw file.Fault(line, $"A bundle holds at most {BenchmarkFolder.MostRuns} runs.");
            var width = run.Run.Checked(file, line).Objectives.Count;
            var isWhole = run.History.Points.All(point => point is not null)
                && run.History.Fronts.All(frame => frame?.Points.All(point => point?.Length == width) == true)
                && run.VariableCount >= 0 && run.Linkage?.Any(frame => frame is null) != true
                && (run.Front is not { } front || (front.Rows.All(row => row?.Length == width + front.Measures.Count) && front.Measures.All(measure => measure is not null)
                    && (uint)(run.Run.Suggested ?? 0) < Math.Max(1, front.Rows.Count)));
            (count, bytes) = (count + 1, bytes + (double)sizeof(double) * run.VariableCount * (run.Front?.Rows.Count ?? 0));
            yield return isWhole ? run : throw file.Fault(line, "The run's history or front does not fit its objectives.");
        }

        if (count != manifest.RunCount || count == 0)
        {
            throw file.Fault(count + 1, $"The file ends after {count} of {manifest.RunCount} runs.");
        }

        if (new FileInfo(solutions.FullPath).Length is var length && length != bytes)
        {
            throw new InputException($"{solutions.Name}: The runs have {bytes} bytes of solutions, but this holds {length}.");
        }
    }

    /// <summary>The runs with their solutions, once <see cref="ReadRuns"/> has passed them.</summary>
    public IEnumerable<RunOutcome> ReadOutcomes()
    {
        using var solutions = File.OpenRead(folder.Child(SolutionsName).FullPath);
        foreach (var (run, history, front, variableCount, linkage) in ReadRuns())
        {
            ResultRow RowOf(double[] values)
            {
                var variables = new double[variableCount];
                solutions.ReadExactly(MemoryMarshal.AsBytes(variables.AsSpan()));
                return new ResultRow(variables, values[..run.Objectives.Count], values[run.Objectives.Count..]);
            }

            var result = front is null ? null : new RunResult([.. front.Rows.Select(RowOf)]) { Measures = front.Measures, Details = front.Details };
            yield return new RunOutcome(run, history with { Linkage = linkage ?? [] }, result);
        }
    }
}
