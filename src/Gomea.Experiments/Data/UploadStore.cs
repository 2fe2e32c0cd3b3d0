using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Experiments.Data;

/// <param name="Name">The file's name, which may have folders before it.</param>
/// <param name="Open">Called once, when the file's turn has come.</param>
internal sealed record UploadFile(string Name, Func<Stream> Open);

/// <param name="Id">What an option that names data takes.</param>
internal sealed record Upload(string Id, int FileCount, long Bytes);

/// <summary>The data that users sent. Requests can name nothing else, so no path on the server is ever read for them.</summary>
internal sealed partial class UploadStore(IBlobStore blobs) : IDataLocator
{
    public const string Folder = "uploads/";

    [GeneratedRegex("upload-[0-9a-f]{20}")]
    private static partial Regex IdPattern { get; }

    public static bool IsId(string name) => IdPattern.Match(name) is { Success: true } match && match.Length == name.Length;

    public static IEnumerable<string> IdsIn(string text) => IdPattern.Matches(text).Select(match => match.Value).Distinct();

    /// <summary>The files at any depth, each with its name from the folder.</summary>
    public static IEnumerable<(string Name, string Path)> FilesIn(string? folder) => folder is null ? []
        : Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Select(path => (Path.GetRelativePath(folder, path).Replace('\\', '/'), path));

    public Task<Upload> SaveAsync(IEnumerable<UploadFile> files, CancellationToken cancellation = default) => SaveAsync(files.ToAsyncEnumerable(), cancellation);

    /// <summary>Stores files as one upload, with zips unpacked. If any is refused, none is kept.</summary>
    public async Task<Upload> SaveAsync(IAsyncEnumerable<UploadFile> files, CancellationToken cancellation = default)
    {
        var id = "upload-" + RandomNumberGenerator.GetHexString(20, lowercase: true);
        var packer = new DataPacker(blobs, PrefixOf(id));
        try
        {
            await foreach (var file in files.WithCancellation(cancellation))
            {
                await using var content = file.Open();
                await (DataPacker.IsZip(file.Name) ? packer.AddZipAsync(content, file.Name, file.Name + "/", cancellation)
                    : DataPacker.IsTar(file.Name) ? packer.AddTarAsync(content, file.Name, file.Name + "/", cancellation)
                    : packer.AddFileAsync(content, file.Name, null, cancellation));
            }

            return packer.FileCount > 0 ? new Upload(id, packer.FileCount, packer.Bytes) : throw new InputException("The upload holds no file.");
        }
        catch
        {
            Delete(id);
            throw;
        }
    }

    /// <summary>Stores a folder's files under an id that an experiment from elsewhere names.</summary>
    public async Task CopyAsync(string id, string folder, CancellationToken cancellation)
    {
        var packer = new DataPacker(blobs, PrefixOf(id));
        foreach (var (name, path) in FilesIn(folder))
        {
            await using var content = File.OpenRead(path);
            await packer.AddFileAsync(content, name, null, cancellation);
        }
    }

    /// <summary>Null if there is no such upload.</summary>
    public string? FolderOf(string id) => blobs.LocalFolder(PrefixOf(id));

    public string Locate(string name, string hint) =>
        !IsId(name) ? throw new InputException($"'{InputErrors.Excerpt(name)}' is not an upload's id. The server reads no paths: upload the data first.{hint}")
        : FolderOf(name) is { } folder ? DataPacker.Content(folder)
        : throw new InputException($"There is no upload '{name}'.{hint}");

    public string InUsersTerms(string message) => message.Replace(blobs.LocalRoot + Folder.Replace('/', Path.DirectorySeparatorChar), "", StringComparison.Ordinal);

    public IEnumerable<string> IdsOlderThan(DateTime time) => blobs.List(Folder).Where(upload => upload.CreatedAt < time).Select(upload => upload.Name);

    public void Delete(string id) => blobs.Delete(PrefixOf(id));

    private static string PrefixOf(string id) => $"{Folder}{id}/";
}
