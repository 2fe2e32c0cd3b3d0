using System.Collections.Concurrent;
using System.Text.Json;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Catalog.Expensive;

/// <summary>
/// The evaluations of one problem, by their variables. Each run appends to a file of its own, a line of JSON at a time,
/// and reads all files when it starts. So runs and processes need no lock, and a kill costs at most a torn last line.
/// </summary>
internal sealed class EvaluationStore : IDisposable
{
    private const string Extension = ".v1.jsonl";

    private readonly ConcurrentDictionary<double[], Evaluation> known = new(SameVariables);
    private readonly string? folder;
    private readonly Lock gate = new();
    private FileStream? file;

    /// <param name="folder">Null to keep nothing on disk.</param>
    /// <param name="isUsable">Picks the stored evaluations that still hold.</param>
    public EvaluationStore(string? folder, Func<Evaluation, bool> isUsable)
    {
        this.folder = folder;
        foreach (var path in Directory.Exists(folder) ? Directory.GetFiles(folder, "*" + Extension).Order(StringComparer.Ordinal).ToArray() : [])
        {
            foreach (var (variables, evaluation) in Read(path).Where(line => isUsable(line.Result)))
            {
                known.AddOrUpdate(variables, evaluation, (_, earlier) => earlier.Failure is null ? earlier : evaluation);
            }
        }
    }

    public static IEqualityComparer<double[]> SameVariables { get; } = EqualityComparer<double[]>.Create(
        (first, second) => first.AsSpan().SequenceEqual(second), variables => variables.Aggregate(0, HashCode.Combine));

    public Evaluation? Find(double[] variables) => known.GetValueOrDefault(variables);

    /// <summary>Returns once the evaluation is on the disk.</summary>
    public void Add(double[] variables, Evaluation evaluation)
    {
        known[variables] = evaluation;
        if (folder is null)
        {
            return;
        }

        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(new Line(variables, evaluation), ResultJson.Compact), (byte)'\n'];
        lock (gate)
        {
            file ??= new FileStream(Path.Combine(Directory.CreateDirectory(folder).FullName, Guid.CreateVersion7().ToString("N") + Extension), FileMode.CreateNew, FileAccess.Write, FileShare.Read);
            file.Write(line);
            file.Flush(flushToDisk: true);
        }
    }

    /// <summary>Deletes what this run has added.</summary>
    public void Forget()
    {
        if (file is { Name: var path })
        {
            Dispose();
            File.Delete(path);
        }
    }

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    private static IEnumerable<Line> Read(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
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
