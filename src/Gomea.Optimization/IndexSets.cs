namespace Gomea.Optimization;

/// <summary>A list of index lists in two flat arrays, compact enough for millions of sets.</summary>
/// <param name="starts">Where each set begins in <paramref name="items"/>, and the end of the last.</param>
internal sealed class IndexSets(int[] starts, int[] items)
{
    public int[] Starts { get; } = starts;

    public int[] Items { get; } = items;

    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int set] => Items.AsSpan(Starts[set], SizeOf(set));

    public static IndexSets From(IEnumerable<IEnumerable<int>> sets)
    {
        List<int> starts = [0], items = [];
        foreach (var set in sets)
        {
            items.AddRange(set);
            starts.Add(items.Count);
        }

        return new IndexSets([.. starts], [.. items]);
    }

    /// <summary>Runs of <paramref name="size"/> consecutive indices, each <paramref name="step"/> after the one before.</summary>
    public static IndexSets Windows(int count, int size, int step, int first = 0)
    {
        var starts = new int[count + 1];
        var items = new int[count * size];
        for (var set = 0; set < count; set++)
        {
            starts[set + 1] = (set + 1) * size;
            for (var i = 0; i < size; i++)
            {
                items[set * size + i] = first + set * step + i;
            }
        }

        return new IndexSets(starts, items);
    }

    public int SizeOf(int set) => Starts[set + 1] - Starts[set];

    public int LargestSize()
    {
        var largest = 0;
        for (var set = 0; set < Count; set++)
        {
            largest = Math.Max(largest, SizeOf(set));
        }

        return largest;
    }

    /// <summary>For each index below <paramref name="indexCount"/>, the sets that hold it, in ascending order.</summary>
    public IndexSets Invert(int indexCount)
    {
        var starts = new int[indexCount + 1];
        foreach (var item in Items)
        {
            starts[item]++;
        }

        for (var i = 1; i <= indexCount; i++)
        {
            starts[i] += starts[i - 1];
        }

        var owners = new int[Items.Length];
        for (var set = Count - 1; set >= 0; set--)
        {
            foreach (var item in this[set])
            {
                owners[--starts[item]] = set;
            }
        }

        return new IndexSets(starts, owners);
    }

    public IEnumerable<int[]> ToArrays() => Enumerable.Range(0, Count).Select(set => this[set].ToArray());
}
