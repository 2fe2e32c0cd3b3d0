using Gomea.Optimization;

namespace Gomea.Analysis.Formats;

/// <summary>Reads the runs in folders that IOHprofiler or COCO wrote, at any depth.</summary>
internal static class BenchmarkFolder
{
    public const int MostRuns = 100_000;

    /// <summary>The key of the setting that says which of the two wrote a run.</summary>
    public const string FormatKey = "format";

    /// <param name="path">A folder, or one index file.</param>
    /// <param name="name">What messages call the folder, or the one that holds the file.</param>
    /// <returns>No runs if there is no index file.</returns>
    public static IReadOnlyList<RunRecord> Read(string path, string name, Func<string, TextReader> openText)
    {
        var root = Path.GetFullPath(Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path))!);
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 20 };
        List<RunRecord> runs = [];
        foreach (var file in Directory.Exists(path) ? Directory.GetFiles(root, "*", search).Order(StringComparer.Ordinal).ToArray() : [Path.GetFullPath(path)])
        {
            var index = new DataFile(root, name, file, openText);
            var isJson = file.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
            runs.AddRange(file.EndsWith(".info", StringComparison.OrdinalIgnoreCase) ? InfoIndex.Read(index)
                : isJson && (File.Exists(path) || Path.GetFileName(file).StartsWith("IOHprofiler", StringComparison.OrdinalIgnoreCase)) ? IohIndex.Read(index)
                : []);
            if (runs.Count > MostRuns)
            {
                throw new InputException($"{index.Name}: With this file there are more than the limit of {Wording.Count(MostRuns, "run")}. Take a part of the folder.");
            }
        }

        return runs;
    }

    /// <summary>Adds a point only if it betters the last one.</summary>
    internal static void AddIfBetter(this List<CurvePoint> curve, CurvePoint point, Goal goal)
    {
        if (goal.Flip(point.Value) < (curve.Count == 0 ? double.PositiveInfinity : goal.Flip(curve[^1].Value)))
        {
            curve.Add(point);
        }
    }

    /// <summary>A run that was under way when its program stopped may have left one block more than the index lists.</summary>
    internal static void CheckBlocks(DataFile index, long line, DataFile data, int listed, int found)
    {
        if (found < listed || found > listed + 1)
        {
            throw index.Fault(line, $"This lists {Wording.Count(listed, "run")}, but {data.Name} holds {found}.");
        }
    }
}
