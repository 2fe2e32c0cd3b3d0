using Npgsql;

namespace Gomea.Experiments.Store.Postgres;

/// <summary>A statement with the parameters $1, $2 and so on.</summary>
internal sealed record Statement(string Sql, params object[] Values);

internal static class SqlBatch
{
    // Deleting gigabytes takes its time.
    private const int MostSeconds = 300;

    /// <summary>
    /// Sends statements at once, as one transaction, so that a node that freezes holds no lock. They must be safe to repeat.
    /// Gives the rows of the last one.
    /// </summary>
    public static List<T> Query<T>(this PostgresAddress address, Func<NpgsqlDataReader, T> readRow, params IReadOnlyList<Statement> statements) => StoreOutage.OnLiveConnection(() =>
    {
        using var connection = address.Open();
        using var batch = new NpgsqlBatch(connection);
        foreach (var statement in statements)
        {
            var command = new NpgsqlBatchCommand(statement.Sql);
            command.Parameters.AddRange(statement.Values.Select(value => new NpgsqlParameter { Value = value }).ToArray());
            batch.BatchCommands.Add(command);
            batch.Timeout = statement.Sql.StartsWith("DELETE", StringComparison.Ordinal) ? MostSeconds : batch.Timeout;
        }

        using var reader = batch.ExecuteReader();
        List<T> rows = [];
        do
        {
            rows.Clear();
            while (reader.Read())
            {
                rows.Add(readRow(reader));
            }
        }
        while (reader.NextResult());
        return rows;
    });

    /// <summary>Gives the number of rows that the last query found.</summary>
    public static int Execute(this PostgresAddress address, params IReadOnlyList<Statement> statements) => address.Query(_ => 0, statements).Count;
}
