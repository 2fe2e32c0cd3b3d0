using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Gomea.Compute;
using ILGPU;

namespace Gomea.Experiments.Resuming;

/// <summary>How one type goes into a checkpoint: what it takes to create an object, and later its contents.</summary>
internal abstract class Codec
{
    private static readonly ConcurrentDictionary<Type, Codec> Known = new();

    private static readonly Dictionary<Type, Type> Generic = new()
    {
        [typeof(List<>)] = typeof(ListCodec<>),
        [typeof(Stack<>)] = typeof(StackCodec<>),
        [typeof(Queue<>)] = typeof(QueueCodec<>),
        [typeof(Dictionary<,>)] = typeof(DictionaryCodec<,>),
        [typeof(Lazy<>)] = typeof(LazyCodec<>),
        [typeof(Nullable<>)] = typeof(NullableCodec<>),
        [typeof(DeviceBuffer<>)] = typeof(DeviceBufferCodec<>),
        [typeof(ArrayView<>)] = typeof(DeviceViewCodec<>),
    };

    public static Codec For(Type type) => Known.GetOrAdd(type, Choose);

    /// <summary>Writes what <see cref="Create"/> reads.</summary>
    public virtual void Introduce(StateWriter writer, object value)
    {
    }

    public abstract object Create(StateReader reader);

    public virtual void WriteContents(StateWriter writer, object value)
    {
    }

    public virtual void ReadContents(StateReader reader, object value)
    {
    }

    private static Codec Choose(Type type) => type switch
    {
        { IsGenericType: true } when Generic.TryGetValue(type.GetGenericTypeDefinition(), out var codec) => Make(codec, type.GenericTypeArguments),
        { IsSZArray: true } when type.GetElementType() is { } item => Make(IsPlain(item) && Nullable.GetUnderlyingType(item) is null ? typeof(PlainArrayCodec<>) : typeof(ArrayCodec<>), item),
        _ when IsPlain(type) => Make(typeof(PlainCodec<>), type),
        _ when type == typeof(string) => new TextCodec(),
        _ when type == typeof(CancellationToken) => new ResourceCodec(_ => CancellationToken.None),
        _ when type == typeof(DeviceSession) => new ResourceCodec(reader => reader.Device),
        _ when type.IsSubclassOf(typeof(Delegate)) => new DelegateCodec(type),
        _ when SavedTypes.IsSearchState(type) || (type.IsValueType && (SavedTypes.IsOurs(type) || type.IsAssignableTo(typeof(ITuple)))) => new FieldsCodec(type),
        _ => throw new NotSupportedException($"A checkpoint cannot hold a {type}."),
    };

    private static Codec Make(Type codec, params Type[] arguments) => (Codec)Activator.CreateInstance(codec.MakeGenericType(arguments))!;

    // Numbers, and structs of nothing else. An address means nothing to another process.
    private static bool IsPlain(Type type) => type.IsPrimitive
        ? type != typeof(nint) && type != typeof(nuint)
        : type.IsValueType && type.GetFields(SavedTypes.Own).All(field => IsPlain(field.FieldType));

    private sealed class TextCodec : Codec
    {
        public override void Introduce(StateWriter writer, object value) => writer.Write((string)value);

        public override object Create(StateReader reader) => reader.ReadString();
    }

    /// <summary>What belongs to the process, and is replaced by the reader's own.</summary>
    private sealed class ResourceCodec(Func<StateReader, object> own) : Codec
    {
        public override object Create(StateReader reader) => own(reader);
    }

    private sealed class FieldsCodec(Type type) : Codec
    {
        private readonly FieldInfo[] fields = SavedTypes.FieldsOf(type);

        public override object Create(StateReader reader) => RuntimeHelpers.GetUninitializedObject(type);

        public override void WriteContents(StateWriter writer, object value) => Array.ForEach(fields, field => writer.WriteValue(field.FieldType, field.GetValue(value)));

        public override void ReadContents(StateReader reader, object value) => Array.ForEach(fields, field => field.SetValue(value, reader.ReadValue(field.FieldType)));
    }

    private sealed class DelegateCodec(Type type) : Codec
    {
        public override void Introduce(StateWriter writer, object value)
        {
            var function = (Delegate)value;
            if (!function.HasSingleTarget || function.Method is not { DeclaringType: { } owner, IsGenericMethod: false } method || !SavedTypes.IsSearchState(owner))
            {
                throw new NotSupportedException($"A checkpoint cannot hold the function {function.Method}.");
            }

            writer.WriteType(owner);
            writer.Write(Signature(method));
            writer.WriteValue(typeof(object), function.Target);
        }

        public override object Create(StateReader reader)
        {
            var (owner, signature) = (reader.ReadType(), reader.ReadString());
            var method = Array.Find(owner.GetMethods(SavedTypes.Own | BindingFlags.Static), method => method.Name == signature.Split(' ')[0] && Signature(method) == signature);
            return method is not null && SavedTypes.IsSearchState(owner) ? method.CreateDelegate(type, reader.ReadValue(typeof(object))) : throw CheckpointException.OtherVersion();
        }

        // The compiler numbers lambdas, so in another build the same name may belong to other code.
        private static string Signature(MethodInfo method) => FormattableString.Invariant(
            $"{method.Name} {string.Join(',', method.GetParameters().Select(parameter => parameter.ParameterType))} {(method.Name[0] == '<' ? method.GetMethodBody()?.GetILAsByteArray()?.Length : 0)}");
    }
}
