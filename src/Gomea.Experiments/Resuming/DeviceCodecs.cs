using Gomea.Compute;
using ILGPU;

namespace Gomea.Experiments.Resuming;

/// <summary>Memory on a device: its contents come down for a checkpoint, and go up again from one.</summary>
internal sealed class DeviceBufferCodec<T> : Codec
    where T : unmanaged
{
    private readonly PlainArrayCodec<T> contents = new();

    public override void Introduce(StateWriter writer, object value) => writer.Write(((DeviceBuffer<T>)value).View.IntLength);

    public override object Create(StateReader reader) => reader.Device.Allocate<T>(reader, reader.ReadInt32());

    public override void WriteContents(StateWriter writer, object value)
    {
        var buffer = (DeviceBuffer<T>)value;
        var values = new T[buffer.View.Length];
        buffer.Read(values);
        contents.WriteContents(writer, values);
        writer.WriteValue(typeof(object), buffer.Owner.Target);
    }

    public override void ReadContents(StateReader reader, object value)
    {
        var buffer = (DeviceBuffer<T>)value;
        var values = new T[buffer.View.Length];
        contents.ReadContents(reader, values);
        buffer.Write(values);
        buffer.Owner.Target = reader.ReadValue(typeof(object));
    }
}

/// <summary>A kernel's argument, which is always a whole buffer.</summary>
internal sealed class DeviceViewCodec<T> : Codec
    where T : unmanaged
{
    public override void Introduce(StateWriter writer, object value) => writer.WriteValue(typeof(object), DeviceBuffer<T>.Of((ArrayView<T>)value));

    public override object Create(StateReader reader) => (reader.ReadValue(typeof(object)) as DeviceBuffer<T>)?.View ?? default;
}
