using System.IO.Compression;
using System.Text.Json;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization.Algorithms;

namespace Gomea.Experiments.Store;

/// <summary>A run's thinned history, apart from its summary so that lists never read it.</summary>
internal sealed class HistoryRow
{
    public long RunId { get; init; }

    /// <summary>JSON, compressed with Brotli.</summary>
    public required byte[] Points { get; set; }

    /// <summary>In a cluster, the run's last news, packed in the same way.</summary>
    public byte[]? Latest { get; set; }

    /// <summary>The <see cref="HistoryFrames"/> of a run that has not ended.</summary>
    public byte[]? Frames { get; set; }

    public static byte[] Pack<T>(T value)
    {
        var packed = new MemoryStream();
        using (var stream = new BrotliStream(packed, CompressionLevel.Fastest))
        {
            stream.Write(JsonSerializer.SerializeToUtf8Bytes(value, ResultJson.Compact));
        }

        return packed.ToArray();
    }

    public static T Unpack<T>(byte[] packed)
    {
        using var stream = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(stream, ResultJson.Compact)!;
    }

    public IReadOnlyList<HistoryPoint> Unpack() => Unpack<HistoryPoint[]>(Points);
}

/// <summary>What a history holds beside its points.</summary>
internal sealed record HistoryFrames(IReadOnlyList<FrontFrame> Fronts, IReadOnlyList<LinkageFrame> Linkage, EvaluationTrail? Trail)
{
    public static HistoryFrames Of(RunHistory history) => new(history.Fronts, history.Linkage, history.Trail);

    /// <summary>Frames are replaced and never changed, and a trail only grows.</summary>
    public bool IsSameAs(HistoryFrames? other) =>
        ReferenceEquals(Fronts, other?.Fronts) && ReferenceEquals(Linkage, other.Linkage) && Trail?.Points.Count == other.Trail?.Points.Count;
}
