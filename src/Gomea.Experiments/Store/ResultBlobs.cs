using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;

namespace Gomea.Experiments.Store;

/// <summary>The large parts of a run's result. Each attempt has its own keys, so that a stale one overwrites nothing.</summary>
internal readonly struct ResultBlobs(IBlobStore blobs, long runId, int attempt)
{
    public const string Folder = "runs/";

    // The names carry the formats' versions. Solutions are rows of little-endian doubles.
    private const string Front = "front.v1.json";
    private const string Linkage = "linkage.v1.json";
    private const string Replay = "replay.v1.json";
    private const string Solutions = "solutions.v1.f64";

    private string Prefix => FormattableString.Invariant($"{PrefixOf(runId)}{attempt}/");

    public static void DeleteRun(IBlobStore blobs, long runId) => blobs.Delete(PrefixOf(runId));

    public static string CheckpointsOf(long runId) => $"{PrefixOf(runId)}checkpoints/";

    public void DeleteEarlierAttempts()
    {
        foreach (var (name, _) in attempt > 1 ? blobs.List(PrefixOf(runId)) : [])
        {
            if (int.TryParse(name, CultureInfo.InvariantCulture, out var earlier) && earlier < attempt)
            {
                blobs.Delete($"{PrefixOf(runId)}{name}/");
            }
        }
    }

    public void Write(RunOutcome outcome)
    {
        if (outcome.History.Fronts.Count > 0)
        {
            Write(Replay, outcome.History.Fronts);
        }

        if (outcome.History.Linkage.Count > 0)
        {
            Write(Linkage, outcome.History.Linkage);
        }

        if (outcome.Result is { } result)
        {
            Write(Front, result.ToFront(outcome.Summary));
            blobs.Write(Prefix + Solutions, stream =>
            {
                foreach (var row in result.Rows)
                {
                    stream.Write(MemoryMarshal.AsBytes(row.Variables.AsSpan()));
                }
            });
        }
    }

    public void Delete() => blobs.Delete(Prefix);

    public RunFront? ReadFront() => Read<RunFront>(Front);

    public IReadOnlyList<FrontFrame> ReadReplay() => Read<FrontFrame[]>(Replay) ?? [];

    public IReadOnlyList<LinkageFrame> ReadLinkage() => Read<LinkageFrame[]>(Linkage) ?? [];

    public double[] ReadSolution(int row, int rowCount) => ReadSolutions(rowCount, row).First();

    public IEnumerable<double[]> ReadSolutions(int rowCount, int firstRow = 0)
    {
        using var stream = rowCount == 0 ? Stream.Null : blobs.Open(Prefix + Solutions) ?? throw new FileNotFoundException($"The solutions of run {runId} are missing from the store.");
        for (var row = firstRow; row < rowCount; row++)
        {
            var variables = new double[stream.Length / rowCount / sizeof(double)];
            stream.Position = (long)row * variables.Length * sizeof(double);
            stream.ReadExactly(MemoryMarshal.AsBytes(variables.AsSpan()));
            yield return variables;
        }
    }

    private static string PrefixOf(long runId) => FormattableString.Invariant($"{Folder}{runId}/");

    private void Write<T>(string name, T value) => blobs.Write(Prefix + name, stream => JsonSerializer.Serialize(stream, value, ResultJson.Compact));

    private T? Read<T>(string name)
    {
        using var stream = blobs.Open(Prefix + name);
        return stream is null ? default : JsonSerializer.Deserialize<T>(stream, ResultJson.Compact);
    }
}
