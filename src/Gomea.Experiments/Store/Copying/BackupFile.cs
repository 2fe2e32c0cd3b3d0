using System.IO.Compression;
using System.Text.Json;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Experiments.Store.Copying;

/// <param name="Version">Goes up with every change that an earlier release could not restore, such as a new column.</param>
/// <param name="Parts">In the order in which they are restored.</param>
internal sealed record BackupManifest(int Version, DateTime CreatedAt, IReadOnlyList<PartSum> Parts);

/// <summary>A zip of a history's parts, with a manifest that gives the length and the SHA-256 of each.</summary>
internal sealed class BackupFile : IDisposable
{
    public const int Version = 1;
    public const string ManifestName = "backup.json";

    private const long ManifestBytesPerPart = 4096;

    private readonly ZipArchive zip;

    /// <summary>Refuses what is no backup, or names a file outside a history, before anything is unpacked.</summary>
    public BackupFile(Stream file)
    {
        zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        Declared = ReadManifest().Parts;
        string[] tables = [.. RowTable.All.Select(table => table.PartName), HistoryPart.LastIds];
        if (Declared.Any(part => part is not { Length: >= 0 }) || !Declared.Take(tables.Length).Select(part => part.Name).SequenceEqual(tables))
        {
            throw new InvalidDataException("Its list of contents is incomplete.");
        }

        if (Declared.Skip(tables.Length).FirstOrDefault(part => !HistoryPart.IsBlobName(part.Name)) is { } escaping)
        {
            throw new InputException($"The name '{InputErrors.Excerpt(escaping.Name)}' leads out of the history's folders.");
        }

        var names = zip.Entries.Select(entry => entry.FullName).Where(name => name != ManifestName && !name.EndsWith('/')).ToHashSet();
        if (Declared.FirstOrDefault(part => !names.Remove(part.Name)) is { } missing)
        {
            throw new InvalidDataException($"'{InputErrors.Excerpt(missing.Name)}' is missing.");
        }

        if (names.Count > 0)
        {
            throw new InvalidDataException($"'{InputErrors.Excerpt(names.First())}' is not in its list of contents.");
        }
    }

    public IReadOnlyList<PartSum> Declared { get; }

    public static IReadOnlyList<PartSum> Write(Stream file, IEnumerable<HistoryPart> parts, CancellationToken cancellation)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        List<PartSum> sums = [];
        foreach (var part in parts)
        {
            using var entry = zip.CreateEntry(part.Name, CompressionLevel.Fastest).Open();
            sums.Add(part.CopyTo(entry, cancellation));
        }

        using var manifest = zip.CreateEntry(ManifestName).Open();
        JsonSerializer.Serialize(manifest, new BackupManifest(Version, DateTime.UtcNow, sums), ResultJson.Readable);
        return sums;
    }

    /// <summary>Each throws <see cref="InvalidDataException"/> as soon as it proves to be other than declared.</summary>
    public IEnumerable<HistoryPart> Parts() => Declared.Select(declared => new HistoryPart(declared.Name, target =>
    {
        if (new HistoryPart(declared.Name, summing => Unpack(declared.Name, declared.Length, summing)).CopyTo(target, default) != declared)
        {
            throw new InvalidDataException($"The checksum of '{InputErrors.Excerpt(declared.Name)}' is wrong.");
        }
    }));

    public void Dispose() => zip.Dispose();

    private BackupManifest ReadManifest()
    {
        if (zip.GetEntry(ManifestName) is null)
        {
            throw new InputException($"This is not a backup: it has no {ManifestName}. A bundle or a result folder is imported on the Compare page.");
        }

        using var text = new MemoryStream();
        Unpack(ManifestName, Math.Min(zip.Entries.Count * ManifestBytesPerPart, 1 << 30), text);
        text.Position = 0;
        using var json = JsonDocument.Parse(text);

        // The version is read first, as a later one may have changed all else.
        return json.Deserialize<Versioned>(ResultJson.Strict) is { Version: not Version and var version }
            ? throw new InputException($"This gomea restores backups of version {Version}, and this one is of version {version}. Update gomea.")
            : json.Deserialize<BackupManifest>(ResultJson.Strict) ?? throw new InvalidDataException("Its list of contents is empty.");
    }

    private void Unpack(string name, long mostBytes, Stream target)
    {
        using var content = zip.GetEntry(name)!.Open();
        var buffer = new byte[Math.Clamp(mostBytes, 1, 1 << 16)];
        for (long left = mostBytes; content.Read(buffer) is > 0 and var count; left -= count)
        {
            target.Write(buffer, 0, count <= left ? count : throw new InvalidDataException($"'{InputErrors.Excerpt(name)}' unpacks to more than it declares."));
        }
    }

    private sealed record Versioned(int Version);
}
