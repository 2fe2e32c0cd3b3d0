using System.Collections.Concurrent;
using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Store;

namespace Gomea.Experiments.Catalog.Expensive;

/// <summary>
/// The evaluations of one problem, by their variables. Each run appends to a blob of its own, a line of JSON at a time,
/// and reads all blobs when it starts. So runs and processes need no lock, and a kill costs at most a torn last line.
/// </summary>
internal sealed class EvaluationStore : IDisposable
{
    public const string Folder = "evaluations/";

    private const string Extension = ".v1.jsonl";

    private readonly ConcurrentDictionary<double[], Evaluation> known = new(SameVariables);
    private readonly IBlobStore? blobs;
    private readonly string key;
    private readonly List<byte> unsaved = [];

    /// <param name="blobs">Null to store nothing.</param>
    /// <param name="isUsable">Picks the stored evaluations that still hold.</param>
    public EvaluationStore(IBlobStore? blobs, string problem, Func<Evaluation, bool> isUsable)
    {
        (this.blobs, key) = (blobs, $"{Folder}{problem}/{Guid.CreateVersion7():N}{Extension}");
        foreach (var blob in blobs?.Keys($"{Folder}{problem}/").Where(blob => blob.Key.EndsWith(Extension, StringComparison.Ordinal)) ?? [])
        {
            foreach (var (variables, evaluation) in Read(blobs!, blob.Key).Where(line => isUsable(line.Result)))
            {
                known.AddOrUpdate(variables, evaluation, (_, earlier) => earlier.Failure is null ? earlier : evaluation);
            }
        }
    }

    public static IEqualityComparer<double[]> SameVariables { get; } = EqualityComparer<double[]>.Create(
        (first, second) => first.AsSpan().SequenceEqual(second), variables => variables.Aggregate(0, HashCode.Combine));

    public Evaluation? Find(double[] variables) => known.GetValueOrDefault(variables);

    /// <summary>Returns once the evaluation is stored. While the store is out of order it is kept for the next try.</summary>
    public void Add(double[] variables, Evaluation evaluation)
    {
        known[variables] = evaluation;
        if (blobs is not null)
        {
            Save([.. JsonSerializer.SerializeToUtf8Bytes(new Line(variables, evaluation), ResultJson.Compact), (byte)'\n']);
        }
    }

    /// <summary>Deletes what this run has added.</summary>
    public void Forget()
    {
        unsaved.Clear();
        blobs?.Delete(key);
    }

    public void Dispose() => Save([]);

    private void Save(byte[] line)
    {
        lock (unsaved)
        {
            unsaved.AddRange(line);
            try
            {
                if (unsaved.Count > 0)
                {
                    blobs!.Append(key, unsaved.ToArray());
                    unsaved.Clear();
                }
            }
            catch (Exception exception) when (StoreOutage.Describe(exception) is not null)
            {
                // The failed write may have left half a line.
                unsaved.Insert(0, (byte)'\n');
            }
        }
    }

    private static IEnumerable<Line> Read(IBlobStore blobs, string key)
    {
        using var reader = new StreamReader(blobs.Open(key) ?? Stream.Null);
        while (reader.ReadLine() is { } text)
        {
            if (Parse(text) is { Variables: not null, Result: not null } line)
            {
                yield return line;
            }
        }
    }

    private static Line? Parse(string text)
    {
        try
        {
            return JsonSerializer.Deserialize<Line>(text, ResultJson.Compact);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Line(double[] Variables, Evaluation Result);
}
