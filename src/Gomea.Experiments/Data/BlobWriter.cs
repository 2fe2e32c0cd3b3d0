using System.Runtime.ExceptionServices;

namespace Gomea.Experiments.Data;

/// <summary>A blob in the making. It appears whole when this is disposed, and not at all after a failed write or <see cref="Discard"/>.</summary>
internal abstract class BlobWriter : Stream
{
    private long written;
    private bool isClosed;
    private ExceptionDispatchInfo? failure;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => !isClosed || failure is not null;

    public override long Length => written;

    public override long Position
    {
        get => written;
        set => throw new NotSupportedException();
    }

    public void Discard()
    {
        if (!isClosed)
        {
            isClosed = true;
            Abandon();
        }
    }

    public sealed override void Write(ReadOnlySpan<byte> buffer)
    {
        // A stream around this one writes again as it closes, and must not hide the cause.
        failure?.Throw();
        ObjectDisposedException.ThrowIf(isClosed, this);
        try
        {
            Add(buffer);
            written += buffer.Length;
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
            Discard();
            throw;
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected abstract void Add(ReadOnlySpan<byte> bytes);

    protected abstract void Publish();

    /// <summary>Removes what was written, as far as that is possible. It must not throw, as another error is under way.</summary>
    protected abstract void Abandon();

    protected override void Dispose(bool disposing)
    {
        try
        {
            if (!isClosed)
            {
                Publish();
                isClosed = true;
            }
        }
        finally
        {
            Discard();
            base.Dispose(disposing);
        }
    }
}
