using Gomea.Optimization;

namespace Gomea.Experiments.Data;

/// <summary>Lets an archive's reader take only so much, as it would hold headers of any size in memory. The source stays open.</summary>
internal sealed class RationedStream(Stream source, string refusal) : Stream
{
    /// <summary>What may still be read.</summary>
    public long Ration { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => source.CanSeek;

    public override bool CanWrite => false;

    public override long Length => source.Length;

    public override long Position
    {
        get => source.Position;
        set => source.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer) => Spend(source.Read(buffer[..Allowed(buffer.Length)]));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        Spend(await source.ReadAsync(buffer[..Allowed(buffer.Length)], cancellationToken));

    public override long Seek(long offset, SeekOrigin origin) => source.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private int Allowed(int wanted) => Ration > 0 ? (int)Math.Min(wanted, Ration) : throw new InputException(refusal);

    private int Spend(int count)
    {
        Ration -= count;
        return count;
    }
}
