using Gomea.Experiments.Data;

namespace Gomea.Experiments.Store.Postgres;

/// <summary>Blobs as rows of chunks, so that every node has them. A blob gets its key only when its last chunk is stored.</summary>
internal sealed record PostgresBlobStore(SqlSession Sql, BlobCache Cache) : IBlobStore
{
    // Keys compare byte by byte, and no key has the last code point.
    private const string AfterAll = "\U0010FFFF";

    public string LocalRoot => Cache.Root;

    private (long RunId, int Attempt)? Fence { get; init; }

    // The row's lock lasts to the end of the transaction, so no later attempt begins in between.
    private string IsCurrent => Fence is var (runId, attempt)
        ? FormattableString.Invariant($"""EXISTS (SELECT FROM "Runs" WHERE "Id" = {runId} AND "Attempt" = {attempt} AND "Status" = 'Running' FOR SHARE)""")
        : "true";

    public BlobWriter Create(string key) => new PostgresBlobWriter(this, key);

    public void Append(string key, ReadOnlyMemory<byte> bytes) => Change(new Statement(
        $"""
        WITH blob AS (
            INSERT INTO "Blobs" AS old ("Id", "Key", "Length", "CreatedAt") SELECT $1, $2, length($3), now() WHERE {IsCurrent}
            ON CONFLICT ("Key") DO UPDATE SET "Length" = old."Length" + length($3), "CreatedAt" = now() RETURNING "Id", "Length")
        INSERT INTO "BlobChunks" ("BlobId", "Start", "Bytes") SELECT "Id", "Length" - length($3), $3 FROM blob WHERE length($3) > 0
        """,
        Guid.CreateVersion7(),
        key,
        bytes));

    public Stream? Open(string key) => PostgresBlobReader.Open(Sql, key);

    public IReadOnlyList<BlobInfo> Keys(string prefix) => Sql.Query(
        row => new BlobInfo(row.GetString(0), row.GetInt64(1), row.GetDateTime(2)),
        new Statement("""SELECT "Key", "Length", "CreatedAt" FROM "Blobs" WHERE "Key" BETWEEN $1 AND $2 ORDER BY "Key" """, prefix, prefix + AfterAll));

    public string? LocalFolder(string prefix) => Cache.Mirror(this, prefix);

    public void Delete(string keyOrPrefix)
    {
        Change(new Statement($"""DELETE FROM "Blobs" WHERE "Key" BETWEEN $1 AND $2 AND {IsCurrent}""", keyOrPrefix, keyOrPrefix.EndsWith('/') ? keyOrPrefix + AfterAll : keyOrPrefix));
        Cache.Forget(keyOrPrefix);
    }

    public IBlobStore Fenced(long runId, int attempt) => this with { Fence = (runId, attempt) };

    /// <summary>Deletes the chunks of writers that were killed.</summary>
    public void DeleteUnfinished() => Sql.Execute(new Statement("""DELETE FROM "Blobs" WHERE "Key" IS NULL AND "CreatedAt" < now() - interval '1 day'"""));

    /// <summary>Gives a blob its key, in one transaction with the statements that store the rest of it.</summary>
    public void Publish(Guid id, string key, long length, IEnumerable<Statement> rest) => Change(
    [
        .. rest,

        // Two writers of one key take turns. A long transaction is the only writer, and would run out of locks.
        .. Sql.Within is null ? [new("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", key)] : Array.Empty<Statement>(),
        new($"""DELETE FROM "Blobs" WHERE "Key" = $1 AND "Id" <> $2 AND {IsCurrent}""", key, id),
        new($"""UPDATE "Blobs" SET "Key" = $1, "Length" = $3, "CreatedAt" = now() WHERE "Id" = $2 AND {IsCurrent}""", key, id, length),
    ]);

    private void Change(params IReadOnlyList<Statement> statements)
    {
        if (Sql.Execute([.. statements, new($"SELECT 1 WHERE {IsCurrent}")]) == 0 && Fence is var (runId, attempt))
        {
            throw new StaleAttemptException(runId, attempt);
        }
    }
}
