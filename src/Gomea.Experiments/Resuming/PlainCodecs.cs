using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gomea.Experiments.Resuming;

/// <summary>A value without references, as the bytes that it is in memory.</summary>
internal sealed class PlainCodec<T> : Codec
    where T : struct
{
    public override void Introduce(StateWriter writer, object value) => writer.Write(MemoryMarshal.AsBytes([(T)value]));

    public override object Create(StateReader reader)
    {
        var value = default(T);
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }
}

internal sealed class PlainArrayCodec<T> : Codec
    where T : struct
{
    // A population may be larger than a span of bytes.
    private static readonly int ItemsAtOnce = Math.Max(1, (1 << 20) / Unsafe.SizeOf<T>());

    public override void Introduce(StateWriter writer, object value) => writer.Write(((T[])value).Length);

    public override object Create(StateReader reader) => new T[reader.ReadInt32()];

    public override void WriteContents(StateWriter writer, object value)
    {
        for (Span<T> rest = (T[])value; !rest.IsEmpty;)
        {
            writer.BaseStream.Write(Take(ref rest));
        }
    }

    public override void ReadContents(StateReader reader, object value)
    {
        for (Span<T> rest = (T[])value; !rest.IsEmpty;)
        {
            reader.BaseStream.ReadExactly(Take(ref rest));
        }
    }

    private static Span<byte> Take(ref Span<T> rest)
    {
        var part = rest[..Math.Min(rest.Length, ItemsAtOnce)];
        rest = rest[part.Length..];
        return MemoryMarshal.AsBytes(part);
    }
}

internal sealed class NullableCodec<T> : Codec
    where T : struct
{
    public override void Introduce(StateWriter writer, object value)
    {
        writer.Write(value is T);
        if (value is T)
        {
            writer.WriteValue(typeof(T), value);
        }
    }

    public override object Create(StateReader reader) => (reader.ReadBoolean() ? reader.ReadValue(typeof(T)) : null)!;
}

/// <summary>Only pure functions are put off, so the value is simply made.</summary>
internal sealed class LazyCodec<T> : Codec
{
    public override void Introduce(StateWriter writer, object value) => writer.WriteValue(typeof(T), ((Lazy<T>)value).Value);

    public override object Create(StateReader reader) => new Lazy<T>((T)reader.ReadValue(typeof(T))!);
}
