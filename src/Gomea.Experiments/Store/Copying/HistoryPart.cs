using System.Security.Cryptography;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;

namespace Gomea.Experiments.Store.Copying;

/// <summary>
/// A table or a blob on its way between a store and another store or a backup. A history is a sequence of these: the tables,
/// in an order that their references allow, then the last ids, then the blobs.
/// </summary>
/// <param name="WriteTo">Valid until the next part is asked for.</param>
internal sealed record HistoryPart(string Name, Action<Stream> WriteTo)
{
    public const string LastIds = "rows/last-ids.json";

    /// <summary>The blobs that belong to a history. What else a data folder holds belongs to its machine.</summary>
    public static IReadOnlyList<string> BlobFolders { get; } = [ResultBlobs.Folder, UploadStore.Folder, EvaluationStore.Folder];

    /// <summary>Whether a name lies within those folders, on any system.</summary>
    public static bool IsBlobName(string name) =>
        BlobFolders.Any(folder => name.StartsWith(folder, StringComparison.Ordinal)) && !name.Any(letter => char.IsControl(letter) || letter == '\\')
        && name.Split('/').All(part => part.TrimEnd('.', ' ').Length > 0);

    public PartSum CopyTo(Stream target, CancellationToken cancellation)
    {
        using var summing = new SummingStream(target, cancellation);
        WriteTo(summing);
        return new PartSum(Name, summing.Length, summing.Sha256);
    }

    private sealed class SummingStream(Stream target, CancellationToken cancellation) : BlobWriter
    {
        private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

        public string Sha256 => Convert.ToHexStringLower(hash.GetCurrentHash());

        protected override void Add(ReadOnlySpan<byte> bytes)
        {
            cancellation.ThrowIfCancellationRequested();
            hash.AppendData(bytes);
            target.Write(bytes);
        }

        protected override void Publish() => hash.Dispose();

        protected override void Abandon() => hash.Dispose();
    }
}

internal sealed record PartSum(string Name, long Length, string Sha256);

/// <summary>How much was copied.</summary>
internal sealed record HistorySize(int Experiments, int Runs, int Files, long Bytes);
