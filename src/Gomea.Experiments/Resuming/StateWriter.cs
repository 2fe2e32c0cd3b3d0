using System.Text;

namespace Gomea.Experiments.Resuming;

internal enum Reference : byte
{
    None,
    Seen,
    Shared,
    New,
}

/// <summary>
/// Writes an object with all that it reaches. An object is introduced where it is first met and its contents follow later,
/// so that cycles and long chains need no recursion.
/// </summary>
internal sealed class StateWriter(Stream stream, SharedObjects shared) : BinaryWriter(stream, Encoding.UTF8, leaveOpen: true)
{
    private readonly Dictionary<object, string> paths = shared.FindPaths();
    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Type, int> types = [];
    private readonly Queue<(Codec Codec, object Value)> introduced = [];

    public void WriteGraph(object root)
    {
        WriteReference(root);
        while (introduced.TryDequeue(out var next))
        {
            next.Codec.WriteContents(this, next.Value);
        }
    }

    /// <summary>Writes what a field or an item of the <paramref name="declared"/> type holds.</summary>
    public void WriteValue(Type declared, object? value)
    {
        if (!declared.IsValueType)
        {
            WriteReference(value);
            return;
        }

        var codec = Codec.For(declared);
        codec.Introduce(this, value!);
        codec.WriteContents(this, value!);
    }

    public void WriteType(Type type)
    {
        var isNew = types.TryAdd(type, types.Count);
        Write7BitEncodedInt(types[type]);
        if (isNew)
        {
            Write(SavedTypes.NameOf(type));
            Write(SavedTypes.LayoutOf(type));
        }
    }

    private void WriteReference(object? value)
    {
        if (value is null)
        {
            Write((byte)Reference.None);
            return;
        }

        if (seen.TryGetValue(value, out var number))
        {
            Write((byte)Reference.Seen);
            Write7BitEncodedInt(number);
            return;
        }

        seen.Add(value, seen.Count);
        if (paths.TryGetValue(value, out var path))
        {
            Write((byte)Reference.Shared);
            Write(path);
            return;
        }

        var codec = Codec.For(value.GetType());
        Write((byte)Reference.New);
        WriteType(value.GetType());
        codec.Introduce(this, value);
        introduced.Enqueue((codec, value));
    }
}
