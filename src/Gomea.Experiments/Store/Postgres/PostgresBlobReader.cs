namespace Gomea.Experiments.Store.Postgres;

/// <summary>Reads a blob a chunk's worth at a time, and holds no connection in between.</summary>
internal sealed class PostgresBlobReader(SqlSession sql, Guid id, long length) : Stream
{
    private byte[] window = [];
    private long windowStart;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position
    {
        get;
        set => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    public static PostgresBlobReader? Open(SqlSession sql, string key)
    {
        var rows = sql.Query(
            row => (Id: row.GetGuid(0), Length: row.GetInt64(1), Bytes: row.IsDBNull(2) ? [] : row.GetFieldValue<byte[]>(2)),
            new Statement("""SELECT "Id", "Length", "Bytes" FROM "Blobs" LEFT JOIN "BlobChunks" ON "BlobId" = "Id" AND "Start" < $2 WHERE "Key" = $1 ORDER BY "Start" """, key, (long)BlobChunkRow.MostBytes));
        return rows is [var first, ..] ? new PostgresBlobReader(sql, first.Id, first.Length) { window = Join(rows.ConvertAll(row => row.Bytes)) } : null;
    }

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length)
        {
            return 0;
        }

        if (Position < windowStart || Position >= windowStart + window.Length)
        {
            Fetch();
        }

        var count = (int)Math.Min(buffer.Length, Math.Min(length, windowStart + window.Length) - Position);
        window.AsSpan((int)(Position - windowStart), count).CopyTo(buffer);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private static byte[] Join(List<byte[]> parts) => parts is [var only] ? only : [.. parts.SelectMany(part => part)];

    // A blob that was appended to has many small chunks, which come together.
    private void Fetch()
    {
        var chunks = sql.Query(
            row => (Start: row.GetInt64(0), Bytes: row.GetFieldValue<byte[]>(1)),
            new Statement(
                """
                SELECT "Start", "Bytes" FROM "BlobChunks" WHERE "BlobId" = $1 AND "Start" < $3
                AND "Start" >= (SELECT max("Start") FROM "BlobChunks" WHERE "BlobId" = $1 AND "Start" <= $2) ORDER BY "Start"
                """,
                id,
                Position,
                (Position / BlobChunkRow.MostBytes + 1) * BlobChunkRow.MostBytes));
        (windowStart, window) = (chunks.FirstOrDefault().Start, Join(chunks.ConvertAll(chunk => chunk.Bytes)));
        if (Position >= windowStart + window.Length)
        {
            throw new FileNotFoundException("The stored data was deleted while it was being read.");
        }
    }
}
