namespace Gomea.Experiments.Resuming;

internal sealed class ArrayCodec<T> : Codec
{
    public override void Introduce(StateWriter writer, object value) => writer.Write(((T[])value).Length);

    public override object Create(StateReader reader) => new T[reader.ReadInt32()];

    public override void WriteContents(StateWriter writer, object value) => Array.ForEach((T[])value, item => writer.WriteValue(typeof(T), item));

    public override void ReadContents(StateReader reader, object value)
    {
        var items = (T[])value;
        for (var index = 0; index < items.Length; index++)
        {
            items[index] = (T)reader.ReadValue(typeof(T))!;
        }
    }
}

/// <summary>A collection of the framework, as an array of its items, so that a checkpoint does not depend on the framework's version.</summary>
internal abstract class CollectionCodec<TCollection, T> : Codec
    where TCollection : class, new()
{
    public override object Create(StateReader reader) => new TCollection();

    public override void WriteContents(StateWriter writer, object value) => writer.WriteValue(typeof(T[]), InOrderOfAdding((TCollection)value));

    public override void ReadContents(StateReader reader, object value)
    {
        var items = (T[])reader.ReadValue(typeof(T[]))!;
        reader.WhenWhole(() => Array.ForEach(items, item => Add((TCollection)value, item)));
    }

    protected abstract T[] InOrderOfAdding(TCollection collection);

    protected abstract void Add(TCollection collection, T item);
}

internal sealed class ListCodec<T> : CollectionCodec<List<T>, T>
{
    protected override T[] InOrderOfAdding(List<T> collection) => [.. collection];

    protected override void Add(List<T> collection, T item) => collection.Add(item);
}

internal sealed class StackCodec<T> : CollectionCodec<Stack<T>, T>
{
    protected override T[] InOrderOfAdding(Stack<T> collection) => [.. collection.Reverse()];

    protected override void Add(Stack<T> collection, T item) => collection.Push(item);
}

internal sealed class QueueCodec<T> : CollectionCodec<Queue<T>, T>
{
    protected override T[] InOrderOfAdding(Queue<T> collection) => [.. collection];

    protected override void Add(Queue<T> collection, T item) => collection.Enqueue(item);
}

internal sealed class DictionaryCodec<TKey, TValue> : CollectionCodec<Dictionary<TKey, TValue>, (TKey Key, TValue Value)>
    where TKey : notnull
{
    protected override (TKey Key, TValue Value)[] InOrderOfAdding(Dictionary<TKey, TValue> collection) => collection.Comparer == EqualityComparer<TKey>.Default
        ? [.. collection.Select(pair => (pair.Key, pair.Value))]
        : throw new NotSupportedException("A checkpoint cannot hold a dictionary with its own comparer.");

    protected override void Add(Dictionary<TKey, TValue> collection, (TKey Key, TValue Value) item) => collection.Add(item.Key, item.Value);
}
