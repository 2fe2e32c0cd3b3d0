using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Store.Copying;

/// <summary>Fills an empty store with a whole history, or leaves it empty. All is read back and compared before it counts.</summary>
internal static class HistoryWriter
{
    private const string StagingFolder = "restoring";
    private const long BytesPerFile = 4096;

    /// <param name="declared">The parts' lengths, where they are known beforehand.</param>
    public static Task<HistorySize> FillAsync(ServerSettings target, IEnumerable<HistoryPart> parts, IReadOnlyList<PartSum> declared, CancellationToken cancellation) =>
        StoreSchema.ExplainAsync(target, () => target.Postgres is null ? FillFolderAsync(target, parts, declared, cancellation) : FillDatabaseAsync(target, parts, cancellation));

    private static InputException NotEmpty(ServerSettings target) =>
        new($"{target.Place}: There is a history here already, and it is never overwritten. Choose {(target.Postgres is null ? "an empty folder with --data" : "an empty database with --database")}.");

    // Files have no transaction, so the history is made in a folder aside, and its database is the last to move in.
    private static async Task<HistorySize> FillFolderAsync(ServerSettings target, IEnumerable<HistoryPart> parts, IReadOnlyList<PartSum> declared, CancellationToken cancellation)
    {
        var (needed, free) = (declared.Sum(part => (double)part.Length + BytesPerFile), DiskSpace.FreeBytes(target.DataFolder));
        if (needed > free)
        {
            throw new InputException(FormattableString.Invariant($"{target.Place}: The backup unpacks to {needed / 1e6:N1} MB, and the disk has {free / 1e6:N1} MB free."));
        }

        var isNew = !Directory.Exists(target.DataFolder);
        var staging = new ServerSettings { Data = Path.Combine(target.DataFolder, StagingFolder) };
        var held = new DataFolderLock(target);
        try
        {
            await RequireEmptyAsync(target, cancellation);
            var folder = new FileBlobStore(target.DataFolder);
            folder.Delete(StagingFolder + "/");
            try
            {
                HistorySize size;
                using (new DataFolderLock(staging))
                {
                    size = await FillDatabaseAsync(staging, parts, cancellation);
                }

                MoveIn(staging, target, folder);
                isNew = false;
                return size;
            }
            finally
            {
                folder.Delete(StagingFolder + "/");
            }
        }
        finally
        {
            held.Dispose();
            if (isNew)
            {
                Directory.Delete(target.DataFolder, recursive: true);
            }
        }
    }

    private static async Task RequireEmptyAsync(ServerSettings target, CancellationToken cancellation)
    {
        using var existing = await HistoryReader.OpenAsync(target, cancellation);
        if (existing?.IsEmpty == false || HistoryPart.BlobFolders.SelectMany(new FileBlobStore(target.DataFolder).Keys).Any())
        {
            throw NotEmpty(target);
        }
    }

    private static void MoveIn(ServerSettings staging, ServerSettings target, FileBlobStore folder)
    {
        // The log stays behind only where the disk had no room to fold it into the database.
        if (File.Exists(staging.DatabasePath + "-wal"))
        {
            throw new IOException($"{target.Place}: The disk has no room to finish the database, so nothing is kept.");
        }

        foreach (var name in HistoryPart.BlobFolders)
        {
            if (new FileBlobStore(staging.DataFolder).LocalFolder(name) is { } made)
            {
                folder.Delete(name);
                Directory.Move(made, Path.Combine(target.DataFolder, Path.GetFileName(made)));
            }
        }

        File.Delete(target.DatabasePath + "-wal");
        File.Delete(target.DatabasePath + "-shm");
        File.Move(staging.DatabasePath, target.DatabasePath, overwrite: true);
        DurableFile.SyncFolder(target.DataFolder);
    }

    private static async Task<HistorySize> FillDatabaseAsync(ServerSettings target, IEnumerable<HistoryPart> parts, CancellationToken cancellation)
    {
        await StoreSchema.UpgradeAsync(target, cancellation);
        using var store = new HistoryReader(HistoryReader.Connect(target, forWriting: true), target);
        await using var transaction = await store.Database.Database.BeginTransactionAsync(cancellation);
        if (target.Postgres is not null)
        {
            await store.Database.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock({StoreSchema.WriterLock})", cancellation);
        }

        var written = store.IsEmpty ? parts.Select(part => Write(store, part, cancellation)).ToList() : throw NotEmpty(target);
        if (written.Except(store.Parts().Select(part => part.CopyTo(Stream.Null, cancellation))).FirstOrDefault() is { } wrong)
        {
            throw new IOException($"{target.Place}: '{wrong.Name}' does not read back as it was written, so nothing is kept.");
        }

        var size = store.SizeWith(written);
        await transaction.CommitAsync(cancellation);
        return size;
    }

    private static PartSum Write(HistoryReader store, HistoryPart part, CancellationToken cancellation)
    {
        PartSum sum = null!;
        if (HistoryPart.IsBlobName(part.Name))
        {
            store.Blobs.Write(part.Name, blob => sum = part.CopyTo(blob, cancellation));
            return sum;
        }

        // Rows are read only once their checksum has proved right.
        using var json = TemporaryFile.Create();
        sum = part.CopyTo(json, cancellation);
        json.Position = 0;
        if (part.Name != HistoryPart.LastIds)
        {
            return (part with { WriteTo = echo => RowTable.All.Single(table => table.PartName == part.Name).Insert(store.Database, json, echo) }).CopyTo(Stream.Null, cancellation);
        }

        var ids = JsonSerializer.Deserialize<Dictionary<string, long>>(json) ?? [];
        foreach (var table in RowTable.All.Where(table => table.NumbersItsRows))
        {
            table.SetLastId(store.Database, ids.GetValueOrDefault(table.Name));
        }

        return sum;
    }
}
