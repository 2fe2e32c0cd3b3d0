namespace Gomea.Experiments.Data;

/// <param name="isDurable">False for files that need not survive a power cut, which are quicker to write.</param>
internal sealed class FileBlobStore(string folder, bool isDurable = true) : IBlobStore
{
    public string LocalRoot { get; } = Path.GetFullPath(folder) is var full && Path.EndsInDirectorySeparator(full) ? full : full + Path.DirectorySeparatorChar;

    public BlobWriter Create(string key) => new DurableFile(PathOf(key), isDurable);

    public void Append(string key, ReadOnlyMemory<byte> bytes)
    {
        var path = PathOf(key);
        var parent = Path.GetDirectoryName(path)!;
        DurableFile.CreateFolder(parent, isDurable);
        using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);
        file.Write(bytes.Span);
        file.Flush(isDurable);
        if (isDurable && file.Position == bytes.Length)
        {
            DurableFile.SyncFolder(parent);
        }
    }

    public Stream? Open(string key) => LocalFolder(key) is not null ? null : UnlessMissing(() => new FileStream(PathOf(key), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

    // A file may go between the listing and the look at it; Exists reads all that is known of it at once.
    public IReadOnlyList<BlobInfo> Keys(string prefix) => LocalFolder(prefix) is not { } path ? [] : UnlessMissing(() =>
        new DirectoryInfo(path).EnumerateFiles("*", SearchOption.AllDirectories).Where(file => !DurableFile.IsUnfinished(file.Name) && file.Exists)
            .Select(file => new BlobInfo(file.FullName[LocalRoot.Length..].Replace(Path.DirectorySeparatorChar, '/'), file.Length, file.LastWriteTimeUtc))
            .OrderBy(blob => blob.Key, StringComparer.Ordinal).ToList()) ?? [];

    public string? LocalFolder(string prefix) => PathOf(prefix) is var path && Directory.Exists(path) ? Path.TrimEndingDirectorySeparator(path) : null;

    public void Delete(string keyOrPrefix)
    {
        if (LocalFolder(keyOrPrefix) is { } path)
        {
            Directory.Delete(path, recursive: true);
        }
        else if (File.Exists(PathOf(keyOrPrefix)))
        {
            File.Delete(PathOf(keyOrPrefix));
        }
    }

    // One process owns the folder, and its attempts at a run never overlap.
    public IBlobStore Fenced(long runId, int attempt) => this;

    private static T? UnlessMissing<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (IOException exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private string PathOf(string key) => Path.GetFullPath(key, LocalRoot) is var path && path.StartsWith(LocalRoot, StringComparison.Ordinal)
        ? path
        : throw new ArgumentException("The key leads out of the store.", nameof(key));
}
