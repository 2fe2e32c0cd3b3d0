using System.Text;
using Gomea.Compute;
using Gomea.Optimization;

namespace Gomea.Experiments.Resuming;

/// <summary>Reads what a <see cref="StateWriter"/> wrote.</summary>
/// <param name="device">The run's share of its device, if the state holds anything of one.</param>
internal sealed class StateReader(Stream stream, SharedObjects shared, Func<DeviceSession> device) : BinaryReader(stream, Encoding.UTF8, leaveOpen: true)
{
    private readonly List<object?> seen = [];
    private readonly List<Type> types = [];
    private readonly Queue<(Codec Codec, object Value)> introduced = [];
    private readonly List<Action> last = [];

    public DeviceSession Device => device();

    public object? ReadGraph()
    {
        var root = ReadReference();
        List<IRestorable> restorable = [];
        while (introduced.TryDequeue(out var next))
        {
            next.Codec.ReadContents(this, next.Value);
            restorable.AddRange(next.Value is IRestorable own ? [own] : []);
        }

        last.ForEach(action => action());
        restorable.ForEach(own => own.Restored());
        return root;
    }

    /// <summary>Puts off what needs other objects to be whole, such as hashing a key.</summary>
    public void WhenWhole(Action action) => last.Add(action);

    public object? ReadValue(Type declared)
    {
        if (!declared.IsValueType)
        {
            return ReadReference();
        }

        var codec = Codec.For(declared);
        var value = codec.Create(this);
        codec.ReadContents(this, value);
        return value;
    }

    public Type ReadType()
    {
        var number = Read7BitEncodedInt();
        if (number == types.Count)
        {
            var type = SavedTypes.Named(ReadString());
            types.Add(ReadString() == SavedTypes.LayoutOf(type) ? type : throw CheckpointException.OtherVersion());
        }

        return types[number];
    }

    private object? ReadReference()
    {
        var kind = (Reference)ReadByte();
        if (kind is Reference.None or Reference.Seen)
        {
            return kind == Reference.None ? null : seen[Read7BitEncodedInt()] ?? throw new InvalidDataException("An object needs itself in order to be made.");
        }

        var number = seen.Count;
        seen.Add(null);
        if (kind == Reference.Shared)
        {
            return seen[number] = shared.At(ReadString());
        }

        var codec = Codec.For(ReadType());
        var value = seen[number] = codec.Create(this);
        introduced.Enqueue((codec, value));
        return value;
    }
}
