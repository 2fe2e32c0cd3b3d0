using System.IO.Compression;
using System.Text.Json;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;

namespace Gomea.Experiments.Store;

/// <summary>A run's thinned history, apart from its summary so that lists never read it.</summary>
internal sealed class HistoryRow
{
    public long RunId { get; init; }

    /// <summary>JSON, compressed with Brotli.</summary>
    public required byte[] Points { get; set; }

    public static byte[] Pack(IReadOnlyList<HistoryPoint> points)
    {
        var packed = new MemoryStream();
        using (var stream = new BrotliStream(packed, CompressionLevel.Fastest))
        {
            stream.Write(JsonSerializer.SerializeToUtf8Bytes(points, ResultJson.Compact));
        }

        return packed.ToArray();
    }

    public IReadOnlyList<HistoryPoint> Unpack()
    {
        using var stream = new BrotliStream(new MemoryStream(Points), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<HistoryPoint[]>(stream, ResultJson.Compact)!;
    }
}
