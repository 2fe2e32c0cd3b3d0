using Gomea.Optimization;

namespace Gomea.Experiments.Data;

/// <summary>Finds data by paths relative to a folder, for the machine's owner. Zips stay unpacked until this is disposed.</summary>
/// <param name="uploads">Where to find the uploads that an experiment from the dashboard names.</param>
/// <param name="cache">That of the uploads' store, which goes with this.</param>
internal sealed class FolderLocator(string folder, UploadStore? uploads = null, BlobCache? cache = null) : IDataLocator, IDisposable
{
    private readonly Dictionary<string, string> unpacked = [];

    public string Locate(string name, string hint)
    {
        if (uploads is not null && UploadStore.IsId(name))
        {
            return uploads.Locate(name, " Pass the dashboard's data folder with --data, or its database with --database.");
        }

        if (name.Length == 0 || name.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"Expected the path of a file or folder.{hint}");
        }

        var path = Path.GetFullPath(name, folder);
        if (!Path.Exists(path) && Path.GetFullPath(name.Replace('\\', '/'), folder) is var portable && Path.Exists(portable))
        {
            path = portable;
        }

        return !Path.Exists(path) ? throw new InputException($"There is no file or folder '{name}' (looked for {path}).{hint}")
            : File.Exists(path) && (DataPacker.IsZip(path) || DataPacker.IsTar(path)) ? DataPacker.Content(Unpack(path))
            : path;
    }

    public string InUsersTerms(string message) => unpacked.Aggregate(message, (text, zip) => text.Replace(zip.Value, zip.Key, StringComparison.Ordinal));

    public void Dispose()
    {
        foreach (var target in unpacked.Values)
        {
            Directory.Delete(target, recursive: true);
        }

        unpacked.Clear();
        cache?.Dispose();
    }

    private string Unpack(string path)
    {
        if (unpacked.TryGetValue(path, out var target))
        {
            return target;
        }

        target = Directory.CreateTempSubdirectory("gomea-").FullName;
        try
        {
            using var zip = File.OpenRead(path);
            var (packer, name) = (new DataPacker(new FileBlobStore(target, isDurable: false), ""), Path.GetFileName(path));
            (DataPacker.IsZip(name) ? packer.AddZipAsync(zip, name, "", default) : packer.AddTarAsync(zip, name, "", default)).GetAwaiter().GetResult();
            return unpacked[path] = target;
        }
        catch
        {
            Directory.Delete(target, recursive: true);
            throw;
        }
    }
}
