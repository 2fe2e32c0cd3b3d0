using System.Reflection;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;

namespace Gomea.Compute.Tests.Proof;

/// <summary>
/// A kernel of the emulator as ILGPU's OpenCL source takes it: a buffer for each view, and then the struct, flattened, with an
/// offset and a length in each view's place.
/// </summary>
internal sealed class KernelArguments
{
    private readonly List<byte> bytes = [];
    private readonly bool forCuda;

    /// <param name="forCuda">Puts the address in the offset's place, as the PTX takes it.</param>
    public KernelArguments(object kernel, bool forCuda = false)
    {
        this.forCuda = forCuda;
        Align(Add(kernel));
    }

    /// <summary>The emulator's buffers are in host memory.</summary>
    public List<MemoryBuffer> Buffers { get; } = [];

    public byte[] Struct => [.. bytes];

    public static unsafe Span<byte> Contents(MemoryBuffer buffer) => new((void*)buffer.NativePtr, (int)buffer.LengthInBytes);

    // Returns the value's alignment.
    private int Add(object value)
    {
        if (value is IContiguousArrayView view)
        {
            Buffers.Add(view.Buffer);
            return Math.Max(forCuda ? Add((long)view.Buffer.NativePtr) : Add((int)view.Index), Add(view.Length));
        }

        var type = value.GetType();
        if (type.IsEnum)
        {
            return Add(Convert.ChangeType(value, type.GetEnumUnderlyingType(), null));
        }

        if (type.IsPrimitive)
        {
            var own = value switch
            {
                int number => BitConverter.GetBytes(number),
                long number => BitConverter.GetBytes(number),
                ulong number => BitConverter.GetBytes(number),
                float number => BitConverter.GetBytes(number),
                double number => BitConverter.GetBytes(number),
                _ => throw new NotSupportedException($"A kernel has a field of type {type}."),
            };
            Align(own.Length);
            bytes.AddRange(own);
            return own.Length;
        }

        return type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .OrderBy(field => field.MetadataToken).Select(field => AddField(field.GetValue(value)!)).ToList().Max();
    }

    // Flattening drops a nested struct's padding, so a kernel whose layout has any could be read in two ways.
    private int AddField(object value)
    {
        var start = bytes.Count;
        var alignment = Add(value);
        return value.GetType() is { IsPrimitive: false, IsEnum: false } type && (start % alignment != 0 || bytes.Count % alignment != 0)
            ? throw new InvalidOperationException($"{type.Name} needs padding before or after it.")
            : alignment;
    }

    private void Align(int size) => CollectionsMarshal.SetCount(bytes, (bytes.Count + size - 1) / size * size);
}
