using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.Data.Sqlite;

namespace Gomea.Experiments.Store;

/// <summary>Keeps a data folder with its SQLite database to one process. A second server would take the first one's runs for crashed.</summary>
internal sealed class DataFolderLock : IDisposable
{
    public const string FileName = "server.lock";

    private readonly string databasePath;
    private readonly FileStream file;

    public DataFolderLock(ServerSettings settings)
    {
        databasePath = settings.DatabasePath;
        try
        {
            Directory.CreateDirectory(settings.DataFolder);
            file = new FileStream(Path.Combine(settings.DataFolder, FileName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{settings.DataFolder}: The data folder is in use by another gomea, or cannot be written. Stop that one, or choose another folder with --data. ({exception.Message})", exception);
        }
    }

    public void Dispose()
    {
        using var connection = new SqliteConnection(GomeaDbContext.ConnectionTo(databasePath));
        SqliteConnection.ClearPool(connection);
        file.Dispose();
    }
}
