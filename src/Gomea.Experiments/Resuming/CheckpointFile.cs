using System.IO.Hashing;
using System.Numerics;
using System.Text;
using System.Text.Json;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Resuming;

/// <summary>What a checkpoint says of its run before the search's state.</summary>
/// <param name="Run">A hash of the problem with its size, the algorithm and the seed.</param>
/// <param name="Placed">How many of the run's problems have been given a device.</param>
internal sealed record CheckpointHeader(string Run, long Generations, double Seconds, DateTime StartedAt, IReadOnlyList<DeviceChoice> DeviceChoices, int Placed)
{
    /// <summary>Populations are laid out for the processor's vectors.</summary>
    public int Lanes { get; init; } = Vector<double>.Count;

    public static string Identify(RunSummary run) => Convert.ToHexStringLower(
        XxHash128.Hash(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{run.Problem.ToJsonString()}{run.Algorithm.ToJsonString()}{run.Seed} {run.Dimension} {run.Objectives.Count}"))));
}

/// <summary>A line with the format and its version, the header as JSON, the state, and an XXH3 hash of all three.</summary>
internal static class CheckpointFile
{
    private const int BufferBytes = 1 << 16;

    // Raise the version when saved fields keep their names and types but change their meaning.
    private static ReadOnlySpan<byte> Format => "gomea checkpoint 1\n"u8;

    public static void Write(Stream target, CheckpointHeader header, object state, SharedObjects shared)
    {
        XxHash3 hash = new();
        using (var stream = new BufferedStream(new HashingStream(target, hash), BufferBytes))
        using (var writer = new StateWriter(stream, shared))
        {
            writer.Write(Format);
            writer.Write(JsonSerializer.Serialize(header, ResultJson.Compact));
            writer.WriteGraph(state);
        }

        target.Write(hash.GetCurrentHash());
    }

    /// <summary>Checks the whole file, and leaves the stream at the state.</summary>
    public static CheckpointHeader ReadHeader(Stream stream, RunSummary run)
    {
        if (!IsWhole(stream))
        {
            throw new CheckpointException("is damaged");
        }

        stream.Position = 0;
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var header = Format.SequenceEqual(reader.ReadBytes(Format.Length)) ? JsonSerializer.Deserialize<CheckpointHeader>(reader.ReadString(), ResultJson.Compact) : null;
        return header is null ? throw CheckpointException.OtherVersion()
            : header.Run != CheckpointHeader.Identify(run) ? throw new CheckpointException("belongs to another run")
            : header.Lanes != Vector<double>.Count ? throw new CheckpointException("is from a processor with vectors of another width")
            : header;
    }

    private static bool IsWhole(Stream stream)
    {
        XxHash3 hash = new();
        var buffer = new byte[BufferBytes];
        for (var left = stream.Length - hash.HashLengthInBytes; left > 0; left -= buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(part);
            hash.Append(part);
        }

        return buffer.AsSpan(0, stream.ReadAtLeast(buffer, hash.HashLengthInBytes, throwOnEndOfStream: false)).SequenceEqual(hash.GetCurrentHash());
    }

    /// <summary>Hashes what it passes on, and leaves its target open.</summary>
    private sealed class HashingStream(Stream target, XxHash3 hash) : Stream
    {
        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            hash.Append(buffer);
            target.Write(buffer);
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush()
        {
        }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
