using System.Buffers;
using Gomea.Experiments.Data;

namespace Gomea.Experiments.Store.Postgres;

/// <summary>Stores a chunk at a time and holds no connection in between. A blob of one chunk takes one round trip.</summary>
internal sealed class PostgresBlobWriter(PostgresBlobStore store, string key) : BlobWriter
{
    private readonly Guid id = Guid.CreateVersion7();
    private readonly ArrayBufferWriter<byte> chunk = new();
    private long stored;

    protected override void Add(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (chunk.WrittenCount == BlobChunkRow.MostBytes)
            {
                store.Sql.Execute([.. StoreChunk()]);
                stored += chunk.WrittenCount;
                chunk.ResetWrittenCount();
            }

            var count = Math.Min(bytes.Length, BlobChunkRow.MostBytes - chunk.WrittenCount);
            chunk.Write(bytes[..count]);
            bytes = bytes[count..];
        }
    }

    protected override void Publish() => store.Publish(id, key, stored + chunk.WrittenCount, StoreChunk());

    protected override void Abandon()
    {
        try
        {
            if (store.Sql.Within is null)
            {
                store.Sql.Execute(new Statement("""DELETE FROM "Blobs" WHERE "Id" = $1 AND "Key" IS NULL""", id));
            }
        }
        catch (Exception exception) when (StoreOutage.Describe(exception) is not null)
        {
            // A later start-up deletes them.
        }
    }

    private IEnumerable<Statement> StoreChunk()
    {
        if (stored == 0)
        {
            yield return new("""INSERT INTO "Blobs" ("Id", "Length", "CreatedAt") VALUES ($1, 0, now()) ON CONFLICT DO NOTHING""", id);
        }

        if (chunk.WrittenCount > 0)
        {
            yield return new("""INSERT INTO "BlobChunks" ("BlobId", "Start", "Bytes") VALUES ($1, $2, $3) ON CONFLICT DO NOTHING""", id, stored, chunk.WrittenMemory);
        }
    }
}
