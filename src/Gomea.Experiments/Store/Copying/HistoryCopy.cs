using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Services;
using Gomea.Optimization;

namespace Gomea.Experiments.Store.Copying;

/// <summary>Copies a whole history, with its ids: into a file, out of one, or from SQLite to PostgreSQL.</summary>
internal static class HistoryCopy
{
    private const int MostTries = 5;

    public static Task<HistorySize> BackUpAsync(ServerSettings source, string path, CancellationToken cancellation = default) => StoreSchema.ExplainAsync(source, async () =>
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path}: This exists already, and a backup overwrites nothing. Name a new file.");
        }

        for (var tries = 0; tries < MostTries; tries++)
        {
            using var history = await OpenAsync(source, cancellation);
            using var file = new DurableFile(path, isPrivate: true);
            try
            {
                var parts = BackupFile.Write(file, history.Parts(), cancellation);
                if (history.HasStayedWhole())
                {
                    var size = history.SizeWith(parts);
                    file.Close();
                    return size;
                }
            }
            catch (IOException exception) when (StoreOutage.Describe(exception) == StoreOutage.FullDisk)
            {
                throw new IOException($"{path}: The disk is full, so no backup was made.", exception);
            }
            finally
            {
                file.Discard();
            }
        }

        throw new IOException($"{source.Place}: Runs were deleted or resumed during each of {MostTries} tries, so no backup was made. Try again at a quieter time.");
    });

    public static async Task<HistorySize> RestoreAsync(string path, ServerSettings target, CancellationToken cancellation = default)
    {
        await using var file = TextInput.OpenFile(path);
        try
        {
            using var backup = InputErrors.At(path, () => new BackupFile(file));
            return await HistoryWriter.FillAsync(target, backup.Parts(), backup.Declared, cancellation);
        }
        catch (Exception exception) when (exception is InvalidDataException or JsonException or EndOfStreamException or NotSupportedException)
        {
            throw new InputException($"{path}: This is no backup, or a damaged one, so nothing was restored. {exception.Message}", exception);
        }
    }

    /// <summary>From the SQLite history in the settings' data folder to their PostgreSQL database.</summary>
    public static Task<HistorySize> MoveAsync(ServerSettings settings, CancellationToken cancellation = default)
    {
        var source = settings.Postgres is not null ? settings with { Database = null } : throw new InputException("Name the PostgreSQL database to move to, with --database or Gomea__Database.");
        return StoreSchema.ExplainAsync(source, async () =>
        {
            // What a server found after the copy would stay behind.
            using var held = File.Exists(source.DatabasePath) ? new DataFolderLock(source) : null;
            using var history = await OpenAsync(source, cancellation);
            return await HistoryWriter.FillAsync(settings, history.Parts(), [], cancellation);
        });
    }

    private static async Task<HistoryReader> OpenAsync(ServerSettings source, CancellationToken cancellation) =>
        await HistoryReader.OpenAsync(source, cancellation) ?? throw new InputException($"{source.Place}: There is no history here.");
}
