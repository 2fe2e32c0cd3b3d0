namespace Gomea.Experiments.Data;

/// <param name="CreatedAt">In UTC.</param>
internal sealed record BlobInfo(string Key, long Length, DateTime CreatedAt);

/// <summary>Holds what is too large for a table row. Keys are paths with slashes, and a prefix ends in one.</summary>
internal interface IBlobStore
{
    /// <summary>What the folders of <see cref="LocalFolder"/> begin with, up to and with a separator.</summary>
    string LocalRoot { get; }

    /// <summary>Begins a blob, which takes the place of any other with its key when the stream is disposed.</summary>
    BlobWriter Create(string key);

    /// <summary>Adds to the end of a blob, which need not exist. A crash may leave a part of the bytes.</summary>
    void Append(string key, ReadOnlyMemory<byte> bytes);

    /// <summary>A seekable stream, or null if there is no such blob.</summary>
    Stream? Open(string key);

    /// <summary>The blobs under a prefix, at any depth.</summary>
    IReadOnlyList<BlobInfo> Keys(string prefix);

    /// <summary>A folder on this machine with the blobs under a prefix, for readers that need paths. Null if there are none.</summary>
    string? LocalFolder(string prefix);

    /// <summary>Deletes one blob, or all under a prefix.</summary>
    void Delete(string keyOrPrefix);

    /// <summary>The store for one attempt at a run. Once that attempt is no longer running, it changes nothing and throws <see cref="StaleAttemptException"/>.</summary>
    IBlobStore Fenced(long runId, int attempt);
}

internal sealed class StaleAttemptException(long runId, int attempt) : Exception($"Attempt {attempt} at run {runId} is no longer the current one.");

internal static class BlobStores
{
    /// <summary>Stores all that a callback writes, or nothing if it throws.</summary>
    public static void Write(this IBlobStore blobs, string key, Action<Stream> write)
    {
        using var blob = blobs.Create(key);
        try
        {
            write(blob);
        }
        catch
        {
            blob.Discard();
            throw;
        }
    }

    /// <summary>The names directly under a prefix, each with the time of its newest blob.</summary>
    public static IEnumerable<(string Name, DateTime CreatedAt)> List(this IBlobStore blobs, string prefix) =>
        blobs.Keys(prefix).GroupBy(blob => blob.Key[prefix.Length..].Split('/')[0], (name, under) => (name, under.Max(blob => blob.CreatedAt)));
}
