using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Store.Postgres;

/// <summary>The tables of <see cref="PostgresBlobStore"/>, which reads and writes them in SQL. They are in the model for the migrations' sake.</summary>
internal sealed class BlobRow
{
    public Guid Id { get; init; }

    /// <summary>Null while the blob is being written.</summary>
    public string? Key { get; init; }

    public long Length { get; init; }

    public DateTime CreatedAt { get; init; }

    public static void Describe(ModelBuilder model)
    {
        model.Entity<BlobRow>().ToTable("Blobs").HasIndex(row => row.Key).IsUnique();
        var chunk = model.Entity<BlobChunkRow>().ToTable("BlobChunks");
        chunk.HasKey(row => new { row.BlobId, row.Start });
        chunk.HasOne<BlobRow>().WithMany().HasForeignKey(row => row.BlobId);
    }
}

internal sealed class BlobChunkRow
{
    public const int MostBytes = 1 << 20;

    public Guid BlobId { get; init; }

    /// <summary>The place of its first byte in the blob.</summary>
    public long Start { get; init; }

    public required byte[] Bytes { get; init; }
}
