namespace Gomea.Experiments.Data;

internal sealed class FileBlobStore(string folder) : IBlobStore
{
    private readonly string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;

    public Stream Create(string key)
    {
        var path = PathOf(key);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return File.Create(path, 1 << 16);
    }

    public Stream? Open(string key)
    {
        try
        {
            return new FileStream(PathOf(key), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (IOException exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public IEnumerable<(string Name, DateTime CreatedAt)> List(string prefix) =>
        LocalFolder(prefix) is { } path ? new DirectoryInfo(path).GetFileSystemInfos().Select(entry => (entry.Name, entry.LastWriteTimeUtc)) : [];

    public string? LocalFolder(string prefix) => PathOf(prefix) is var path && Directory.Exists(path) ? Path.TrimEndingDirectorySeparator(path) : null;

    public void Delete(string prefix)
    {
        if (LocalFolder(prefix) is { } path)
        {
            Directory.Delete(path, recursive: true);
        }
    }

    private string PathOf(string key) => Path.GetFullPath(key, root) is var path && path.StartsWith(root, StringComparison.Ordinal)
        ? path
        : throw new ArgumentException("The key leads out of the store.", nameof(key));
}
