namespace Gomea.Experiments.Data;

/// <summary>
/// Copies of blobs from another machine, for readers that need paths. Each process has a folder of its own, which goes with it.
/// Past the limit the copies that were asked for longest ago go first, but none that may still be being read.
/// </summary>
internal sealed class BlobCache(string parent, long mostBytes = BlobCache.UsualBytes, TimeProvider? clock = null) : IDisposable
{
    private const long UsualBytes = 8L << 30;
    private const string LockExtension = ".lock";
    private static readonly TimeSpan ReadingTime = TimeSpan.FromMinutes(10);

    private readonly FileBlobStore files = new(Path.Combine(parent, Guid.NewGuid().ToString("N")), isDurable: false);
    private readonly Dictionary<string, Copy> copies = [];
    private FileStream? folderLock;

    public string Root => files.LocalRoot;

    private DateTimeOffset Now => (clock ?? TimeProvider.System).GetUtcNow();

    /// <summary>A folder with the blobs that are under a prefix now, or null if there are none.</summary>
    public string? Mirror(IBlobStore source, string prefix)
    {
        var blobs = source.Keys(prefix);
        if (blobs.Count == 0)
        {
            Forget(prefix);
            return null;
        }

        Copy? copy;
        lock (copies)
        {
            folderLock ??= TakeFolder();
            if (!copies.TryGetValue(prefix, out copy))
            {
                copies[prefix] = copy = new Copy();
            }

            (copy.AskedAt, copy.Bytes) = (Now, blobs.Sum(blob => blob.Length));
            MakeRoom();
        }

        lock (copy)
        {
            if (!blobs.SequenceEqual(copy.Blobs) || files.LocalFolder(prefix) is null)
            {
                copy.Blobs = [];
                files.Delete(prefix);
                foreach (var blob in blobs)
                {
                    using var content = source.Open(blob.Key) ?? throw new FileNotFoundException("The stored data was deleted while it was being read.");
                    files.Write(blob.Key, content.CopyTo);
                }

                (copy.Blobs, copy.AskedAt) = (blobs, Now);
            }
        }

        return files.LocalFolder(prefix);
    }

    public void Forget(string prefix)
    {
        lock (copies)
        {
            if (copies.Remove(prefix))
            {
                files.Delete(prefix);
            }
        }
    }

    public void Dispose()
    {
        if (folderLock is not null)
        {
            files.Delete("");
            folderLock.Dispose();
        }
    }

    private static FileStream Lock(string path) => new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

    private FileStream TakeFolder()
    {
        Directory.CreateDirectory(parent);
        foreach (var folder in Directory.GetDirectories(parent).Where(folder => File.Exists(folder + LockExtension)))
        {
            try
            {
                using var leftByKill = Lock(folder + LockExtension);
                Directory.Delete(folder, recursive: true);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // Its process lives.
            }
        }

        return Lock(Path.TrimEndingDirectorySeparator(Root) + LockExtension);
    }

    private void MakeRoom()
    {
        var excess = copies.Values.Sum(copy => copy.Bytes) - mostBytes;
        foreach (var (prefix, copy) in copies.Where(each => Now - each.Value.AskedAt > ReadingTime).OrderBy(each => each.Value.AskedAt).ToList().TakeWhile(_ => excess > 0))
        {
            Forget(prefix);
            excess -= copy.Bytes;
        }
    }

    private sealed class Copy
    {
        public IReadOnlyList<BlobInfo> Blobs { get; set; } = [];

        public long Bytes { get; set; }

        public DateTimeOffset AskedAt { get; set; }
    }
}
