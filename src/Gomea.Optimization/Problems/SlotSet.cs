namespace Gomea.Optimization.Problems;

/// <summary>Some slots of a population, as a list for scalar code and as a lane mask for vector code.</summary>
internal sealed class SlotSet(int stride)
{
    private readonly int[] slots = new int[stride];

    /// <summary>All bits set in the slots that belong to the set.</summary>
    public long[] Mask { get; } = new long[stride];

    public int Count { get; private set; }

    /// <summary>The slots in the order in which they were added.</summary>
    public ReadOnlySpan<int> Slots => slots.AsSpan(0, Count);

    public int this[int index] => slots[index];

    public static SlotSet AllOf(Population population)
    {
        var all = new SlotSet(population.Stride);
        all.Fill(0, population.Size);
        return all;
    }

    public bool Contains(int slot) => Mask[slot] != 0;

    public void Add(int slot)
    {
        if (!Contains(slot))
        {
            Mask[slot] = -1;
            slots[Count++] = slot;
        }
    }

    public void AddAll(SlotSet others)
    {
        foreach (var slot in others.Slots)
        {
            Add(slot);
        }
    }

    public void Clear()
    {
        Array.Clear(Mask);
        Count = 0;
    }

    /// <summary>Makes the set the slots from <paramref name="first"/> up to, but without, <paramref name="end"/>.</summary>
    public void Fill(int first, int end)
    {
        Clear();
        for (var slot = first; slot < end; slot++)
        {
            Add(slot);
        }
    }

    public void RemoveAll(SlotSet others)
    {
        var kept = 0;
        foreach (var slot in Slots)
        {
            if (others.Contains(slot))
            {
                Mask[slot] = 0;
            }
            else
            {
                slots[kept++] = slot;
            }
        }

        Count = kept;
    }
}
