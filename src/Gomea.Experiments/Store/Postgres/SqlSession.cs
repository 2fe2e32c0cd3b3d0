using Npgsql;

namespace Gomea.Experiments.Store.Postgres;

/// <summary>A statement with the parameters $1, $2 and so on.</summary>
internal sealed record Statement(string Sql, params object[] Values);

/// <summary>Sends statements at once, as one transaction, so that a node that freezes holds no lock. They must be safe to repeat.</summary>
/// <param name="Within">A connection whose transaction they join instead.</param>
internal sealed record SqlSession(PostgresAddress Address, NpgsqlConnection? Within = null)
{
    // Deleting gigabytes takes its time.
    private const int MostSeconds = 300;

    /// <summary>Gives the rows of the last query.</summary>
    public List<T> Query<T>(Func<NpgsqlDataReader, T> readRow, params IReadOnlyList<Statement> statements) => Within is not null
        ? Query(Within, readRow, statements)
        : StoreOutage.OnLiveConnection(() =>
        {
            using var connection = Address.Open();
            return Query(connection, readRow, statements);
        });

    /// <summary>Gives the number of rows that the last query found.</summary>
    public int Execute(params IReadOnlyList<Statement> statements) => Query(_ => 0, statements).Count;

    private static List<T> Query<T>(NpgsqlConnection connection, Func<NpgsqlDataReader, T> readRow, IReadOnlyList<Statement> statements)
    {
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
    }
}
