using System.Data.Common;
using System.Web;
using Gomea.Optimization;
using Npgsql;

namespace Gomea.Experiments.Store.Postgres;

/// <summary>Where a PostgreSQL database is. Its text is safe to show; only <see cref="ConnectionString"/> holds the password.</summary>
internal sealed class PostgresAddress
{
    private const string Example = "Host=db.example.org;Database=gomea;Username=gomea";

    private readonly NpgsqlConnectionStringBuilder parts;

    private PostgresAddress(NpgsqlConnectionStringBuilder parts) => (this.parts, ConnectionString) = (parts, parts.ConnectionString);

    public string ConnectionString { get; }

    public string DatabaseName => parts.Database!;

    /// <summary>How long a connection may take.</summary>
    public TimeSpan Timeout => TimeSpan.FromSeconds(parts.Timeout);

    /// <summary>Takes Npgsql's <c>key=value;…</c> or a <c>postgres://</c> address.</summary>
    public static PostgresAddress Parse(string text)
    {
        // Few connections each, as PostgreSQL allows 100 for all nodes together.
        var parts = new NpgsqlConnectionStringBuilder { Database = "gomea", ApplicationName = "gomea", MaxPoolSize = 16, ConnectionIdleLifetime = 30, Timeout = 10, TcpKeepAlive = true };
        try
        {
            foreach (var (key, value) in text.Trim().Split("://") is ["postgres" or "postgresql", _, ..] ? PartsOf(new Uri(text.Trim())) : PartsOf(text))
            {
                parts[key] = value;
            }
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException or OverflowException or InvalidCastException)
        {
            // The parser's own message may quote the password.
            throw new InputException($"The database's connection string has an unknown key or a wrong value. Expected one such as '{Example}', or postgres://gomea@db.example.org/gomea.");
        }

        return string.IsNullOrWhiteSpace(parts.Host) || string.IsNullOrEmpty(parts.Database) || (parts.Host + parts.Database).AsSpan().ContainsAny("=@")
            ? throw new InputException($"The database's connection string needs a host and a database, parted by a semicolon. Expected one such as '{Example}'.")
            : new PostgresAddress(parts);
    }

    /// <summary>Another database of the same server, with connections that close for good.</summary>
    public PostgresAddress Unpooled(string database) => new(new NpgsqlConnectionStringBuilder(ConnectionString) { Database = database, Pooling = false });

    public NpgsqlConnection Open()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        connection.Open();
        return connection;
    }

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken cancellation = default)
    {
        var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync(cancellation);
        return connection;
    }

    public async Task ExecuteAsync(string sql, CancellationToken cancellation = default)
    {
        await using var connection = await OpenAsync(cancellation);
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    public override string ToString() => FormattableString.Invariant($"{parts.Host}:{parts.Port}/{parts.Database}");

    private static IEnumerable<(string Key, object? Value)> PartsOf(string text)
    {
        var given = new DbConnectionStringBuilder { ConnectionString = text };
        return given.Keys.Cast<string>().Select(key => (key, (object?)given[key]));
    }

    private static IEnumerable<(string Key, object? Value)> PartsOf(Uri address)
    {
        var user = address.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var query = HttpUtility.ParseQueryString(address.Query);
        (string Key, string? Value)[] all =
        [
            ("Host", address.IdnHost), ("Port", address.Port < 0 ? null : $"{address.Port}"), ("Database", Uri.UnescapeDataString(address.AbsolutePath.TrimStart('/'))),
            ("Username", user[0]), ("Password", user.ElementAtOrDefault(1)),
            .. query.AllKeys.Select(key => key switch
            {
                "sslmode" => ("SSL Mode", query[key]?.Replace("-", "", StringComparison.Ordinal)),
                "sslrootcert" => ("Root Certificate", query[key]),
                "connect_timeout" => ("Timeout", query[key]),
                "user" => ("Username", query[key]),
                _ => ((key ?? "").Replace('_', ' '), query[key]),
            }),
        ];
        return all.Where(part => !string.IsNullOrEmpty(part.Value)).Select(part => (part.Key, (object?)part.Value));
    }
}
