using System.Formats.Tar;
using System.IO.Compression;
using System.IO.Hashing;
using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Experiments.Data;

/// <summary>The limits on one upload, and on what a zip unpacks to.</summary>
internal static class UploadLimits
{
    public const long MostBytes = 4L << 30;
    public const int MostFiles = 10_000;
    public const int MostFolderDepth = 16;
    public const int MostNameLetters = 120;

    /// <summary>Of a zip's list of contents, or of all the headers of a tar archive.</summary>
    public const int MostHeaderBytes = 32 << 20;
}

/// <summary>Copies files and the contents of zips under one prefix of a blob store, within the limits and never outside it.</summary>
internal sealed class DataPacker(IBlobStore blobs, string prefix, long mostBytes = UploadLimits.MostBytes)
{
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> folders = new(StringComparer.OrdinalIgnoreCase);
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Crc32 copiedChecksum = new();

    public int FileCount => names.Count;

    public long Bytes { get; private set; }

    private string PastLimit => $"unpacks to more than the limit of {mostBytes >> 20} MiB";

    public static bool IsZip(string name) => name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    public static bool IsTar(string name) => name.EndsWith(".tgz", StringComparison.OrdinalIgnoreCase) || name.EndsWith(".tar.gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>What a folder holds: its only file or subfolder, or else itself.</summary>
    public static string Content(string path) =>
        Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Take(2).ToArray() is [var only] ? Content(only) : path;

    /// <param name="checksum">The CRC-32 that the content must have, where one is known.</param>
    public async Task AddFileAsync(Stream content, string name, uint? checksum, CancellationToken cancellation)
    {
        var key = SafeName(name);
        if (key.Split('/').Any(part => part is "__MACOSX" or ".DS_Store" or "Thumbs.db"))
        {
            return;
        }

        Reserve(key);
        await using var target = blobs.Create(prefix + key);
        Bytes += await CopyAsync(content, target, name, cancellation);
        if (checksum is not null && checksum != copiedChecksum.GetCurrentHashAsUInt32())
        {
            throw new InvalidDataException($"'{InputErrors.Excerpt(name)}' is damaged: its checksum is wrong.");
        }
    }

    /// <param name="folder">Where the contents go: empty, or ending in a slash.</param>
    public async Task AddZipAsync(Stream content, string name, string folder, CancellationToken cancellation)
    {
        await using var copy = content.CanSeek ? null : TemporaryFile.Create();
        if (copy is not null)
        {
            await CopyAsync(content, copy, name, cancellation);
        }

        try
        {
            await using var source = Rationed(copy ?? content);
            await using var zip = new ZipArchive(source, ZipArchiveMode.Read, leaveOpen: true);
            var files = FilesOf(zip, folder);

            // Only entries that overlap could take more than this.
            source.Ration = source.Length + UploadLimits.MostHeaderBytes;
            foreach (var entry in files)
            {
                await using var file = await entry.OpenAsync(cancellation);
                await AddFileAsync(file, folder + SafeName(entry.FullName), entry.Crc32, cancellation);
            }
        }
        catch (Exception exception) when (exception is InvalidDataException or NotSupportedException or EndOfStreamException)
        {
            throw new InputException($"{name}: This is not a zip that can be read. {exception.Message}", exception);
        }
        catch (InputException exception)
        {
            throw new InputException($"{name}: {exception.Message}", exception);
        }
    }

    /// <summary>As <see cref="AddZipAsync"/>, for the gzipped tar files in which COCO's results are published. Links are left out.</summary>
    public async Task AddTarAsync(Stream content, string name, string folder, CancellationToken cancellation)
    {
        try
        {
            await using var unzipped = new GZipStream(content, CompressionMode.Decompress, leaveOpen: true);
            await using var source = Rationed(unzipped);
            await using var tar = new TarReader(source);
            var room = mostBytes - Bytes;
            while (await tar.GetNextEntryAsync(cancellationToken: cancellation) is { } entry)
            {
                // What is left out counts too, as it must be unpacked to get past it.
                room -= entry.Length <= room ? entry.Length : throw new InputException($"The archive {PastLimit}.");
                source.Ration += entry.Length;

                // macOS adds a file "._NAME" with each file's attributes.
                if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile && !Path.GetFileName(entry.Name).StartsWith("._", StringComparison.Ordinal))
                {
                    var before = Bytes;
                    await AddFileAsync(entry.DataStream ?? Stream.Null, folder + SafeName(entry.Name), null, cancellation);
                    if (Bytes > before && Bytes - before < entry.Length)
                    {
                        throw new EndOfStreamException($"It ends within '{InputErrors.Excerpt(entry.Name)}'.");
                    }
                }
            }
        }
        catch (Exception exception) when (exception is InvalidDataException or NotSupportedException or EndOfStreamException or FormatException or OverflowException or InvalidOperationException)
        {
            throw new InputException($"{name}: This is not a tar archive that can be read. {exception.Message}", exception);
        }
        catch (InputException exception)
        {
            throw new InputException($"{name}: {exception.Message}", exception);
        }
    }

    private static RationedStream Rationed(Stream archive) =>
        new(archive, $"The archive's headers pass the limit of {UploadLimits.MostHeaderBytes >> 20} MiB. It may hold at most {UploadLimits.MostFiles} files.") { Ration = UploadLimits.MostHeaderBytes };

    private static string SafeName(string name)
    {
        var parts = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part != ".").ToArray();
        var fault = name.StartsWith('/') || name.StartsWith('\\') || name is [_, ':', ..] || parts.Any(part => part.TrimEnd('.', ' ').Length == 0) ? "leads out of its folder"
            : parts.Length == 0 || name.Any(char.IsControl) || parts.Any(part => part.IndexOfAny(Path.GetInvalidFileNameChars()) >= 0) ? "is not a file's name"
            : parts.Length > UploadLimits.MostFolderDepth ? $"is more than {UploadLimits.MostFolderDepth} folders deep"
            : parts.Any(part => part.Length > UploadLimits.MostNameLetters) ? $"has a part of more than {UploadLimits.MostNameLetters} characters"
            : null;
        return fault is null ? string.Join('/', parts) : throw new InputException($"The name '{InputErrors.Excerpt(name)}' {fault}.");
    }

    // What a zip declares is checked first, to refuse quickly; what it really holds is counted while copying.
    private ZipArchiveEntry[] FilesOf(ZipArchive zip, string folder)
    {
        var files = zip.Entries.Where(entry => entry.FullName is not [.., '/' or '\\']).ToArray();
        var fault = files.Length == 0 ? "holds no file"
            : FileCount + files.Length > UploadLimits.MostFiles ? $"holds more than the limit of {UploadLimits.MostFiles} files"
            : files.Sum(entry => (double)entry.Length) > mostBytes - Bytes ? PastLimit
            : files.Any(entry => entry.IsEncrypted) ? "is protected by a password"
            : null;
        if (fault is not null)
        {
            throw new InputException($"The zip {fault}.");
        }

        Array.ForEach(files, entry => SafeName(folder + SafeName(entry.FullName)));
        return files;
    }

    private void Reserve(string key)
    {
        string[] parents = [.. key.Index().Where(letter => letter.Item == '/').Select(slash => key[..slash.Index])];
        if (folders.Contains(key) || parents.Any(names.Contains) || !names.Add(key))
        {
            throw new InputException($"The name '{InputErrors.Excerpt(key)}' occurs twice.");
        }

        folders.UnionWith(parents);
        if (FileCount > UploadLimits.MostFiles)
        {
            throw new InputException($"There are more than the limit of {UploadLimits.MostFiles} files.");
        }
    }

    private async Task<long> CopyAsync(Stream source, Stream target, string name, CancellationToken cancellation)
    {
        long copied = 0;
        copiedChecksum.Reset();
        while (await ReadAsync(source, name, cancellation) is > 0 and var count)
        {
            copied += count;
            if (Bytes + copied > mostBytes)
            {
                throw new InputException($"With '{InputErrors.Excerpt(name)}' the files pass the limit of {mostBytes >> 20} MiB.");
            }

            copiedChecksum.Append(buffer.AsSpan(0, count));
            await target.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }

        return copied;
    }

    // A plain IOException is a source that broke off; its subclasses, such as a server's size limit, keep their own meaning.
    private async ValueTask<int> ReadAsync(Stream source, string name, CancellationToken cancellation)
    {
        try
        {
            return await source.ReadAsync(buffer, cancellation);
        }
        catch (IOException exception) when (exception.GetType() == typeof(IOException))
        {
            throw new InputException($"'{InputErrors.Excerpt(name)}' broke off before its end.", exception);
        }
    }
}
