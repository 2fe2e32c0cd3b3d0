using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Gomea.Experiments.Store;

/// <summary>Tells the failures that pass when somebody mends the machine from those that are faults of a request or of the program.</summary>
internal static class StoreOutage
{
    public const string LostDatabase = "The database cannot be reached. Work goes on when it is back.";
    public const string FullDisk = "The disk is full. Work goes on when there is room again.";
    public const string FullDatabaseDisk = "The database server's disk is full. Work goes on when there is room again.";

    private const string IdleTooLong = "25P03";

    // SQLITE_IOERR_SHMSIZE: the index of the write-ahead log cannot grow.
    private const int NoRoomForIndex = 4874;

    // ENOSPC and EDQUOT, and their like on Windows.
    private static readonly int[] FullDiskCodes = [28, OperatingSystem.IsLinux() ? 122 : 69, unchecked((int)0x80070070), unchecked((int)0x80070027)];

    /// <summary>A sentence for users, which names no host or path. Null for any other failure.</summary>
    public static string? Describe(Exception? exception) => exception switch
    {
        null => null,
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } => FullDatabaseDisk,

        // The classes of lost connections, refused sign-ins, lack of resources, shut-downs and failing disks.
        PostgresException { SqlState: var state } => state[..2] is "08" or "28" or "53" or "57" or "58"
            || state is PostgresErrorCodes.InvalidCatalogName or PostgresErrorCodes.ReadOnlySqlTransaction or IdleTooLong ? LostDatabase : null,
        NpgsqlException { IsTransient: true } or NpgsqlException { InnerException: IOException } => LostDatabase,
        SocketException when exception.StackTrace?.Contains(nameof(Npgsql), StringComparison.Ordinal) == true => LostDatabase,
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL } or SqliteException { SqliteExtendedErrorCode: NoRoomForIndex } => FullDisk,
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_IOERR or SQLitePCL.raw.SQLITE_CANTOPEN or SQLitePCL.raw.SQLITE_BUSY } => LostDatabase,
        IOException when FullDiskCodes.Contains(exception.HResult) => FullDisk,
        _ => Describe(exception.InnerException),
    };

    /// <summary>A pooled connection shows only in use that the server has restarted. The pool then drops them all, so one more try is enough.</summary>
    public static T OnLiveConnection<T>(Func<T> repeatable)
    {
        try
        {
            return repeatable();
        }
        catch (Exception exception) when (IsBrokenConnection(exception))
        {
            return repeatable();
        }
    }

    /// <inheritdoc cref="OnLiveConnection"/>
    public static async Task<T> OnLiveConnectionAsync<T>(Func<Task<T>> repeatable)
    {
        try
        {
            return await repeatable();
        }
        catch (Exception exception) when (IsBrokenConnection(exception))
        {
            return await repeatable();
        }
    }

    private static bool IsBrokenConnection(Exception? exception) => exception switch
    {
        null => false,
        PostgresException { SqlState: PostgresErrorCodes.AdminShutdown or PostgresErrorCodes.CrashShutdown } or NpgsqlException { InnerException: IOException } => true,
        _ => IsBrokenConnection(exception.InnerException),
    };
}
