using Gomea.Compute.Kernels;
using ILGPU;

namespace Gomea.Compute.Sums;

/// <summary>The subfunctions of a problem, as a kernel computes them.</summary>
internal interface IDeviceTerms
{
    /// <summary>Adds a subfunction's terms to the totals, or with a <paramref name="sign"/> of -1 takes them away.</summary>
    void Add(int subfunction, Column x, Column totals, double sign);
}

/// <summary>Some consecutive lists of an <see cref="Optimization.IndexSets"/>, numbered from 0.</summary>
/// <param name="shift">Where in <paramref name="items"/> the starts count from.</param>
internal readonly struct Lists(ArrayView<int> starts, ArrayView<int> items, int first, int shift = 0)
{
    /// <summary>Where a list begins, counted from the beginning of the first.</summary>
    public int StartOf(int list) => starts[first + list] - starts[first];

    public int this[int position] => items[shift + starts[first] + position];
}

/// <summary>The shape of a population's buffers. A slot takes part if its entry in <paramref name="roles"/> is not negative.</summary>
internal readonly struct Slots(ArrayView<int> roles, int stride, int totalCount)
{
    public const int Idle = -1;

    public int Stride => stride;

    public int TotalCount => totalCount;

    public int RoleOf(int slot) => roles[slot];

    public Column Variables(ArrayView<double> rows, int slot) => new(rows, slot, stride);

    /// <summary>In a buffer that has a row for each total of each entry.</summary>
    public Column Totals(ArrayView<double> rows, int entry, int slot) => new(rows, entry * totalCount * stride + slot, stride);
}

/// <summary>The map phase (dissertation 4.4.2). An item is a list of subfunctions in one solution.</summary>
/// <param name="carries">1 to add to the sums that are there, 0 to start from nothing.</param>
internal readonly struct AddTerms<TTerms>(TTerms terms, Lists subfunctions, Slots slots, ArrayView<double> variables, ArrayView<double> sums, double sign, int carries) : IKernel
    where TTerms : struct, IDeviceTerms
{
    public void Run(int item)
    {
        int list = item / slots.Stride, slot = item % slots.Stride;
        if (slots.RoleOf(slot) == Slots.Idle)
        {
            return;
        }

        var own = slots.Totals(sums, list, slot);
        own.Clear(carries == 0 ? slots.TotalCount : 0);
        for (int i = subfunctions.StartOf(list), end = subfunctions.StartOf(list + 1); i < end; i++)
        {
            terms.Add(subfunctions[i], slots.Variables(variables, slot), own, sign);
        }
    }
}

/// <summary>The reduce phase: adds every <paramref name="parts"/>-th row, in a fixed order. An item is a part and a column.</summary>
internal readonly struct SumRows(ArrayView<double> rows, ArrayView<double> sums, int rowCount, int width, int parts) : IKernel
{
    public void Run(int item)
    {
        var sum = 0.0;
        for (var row = item / width; row < rowCount; row += parts)
        {
            sum += rows[row * width + item % width];
        }

        sums[item] = sum;
    }
}

/// <summary>A trial's new terms minus the stored ones (equation 2.2). An item is one total of one linkage set in one solution.</summary>
internal readonly struct SubtractStored(Lists touched, Slots slots, ArrayView<double> fresh, ArrayView<double> stored, ArrayView<double> changes) : IKernel
{
    public void Run(int item)
    {
        var width = slots.TotalCount * slots.Stride;
        int set = item / width, column = item % width;
        var change = 0.0;
        for (int i = touched.StartOf(set), end = touched.StartOf(set + 1); i < end && slots.RoleOf(item % slots.Stride) != Slots.Idle; i++)
        {
            change += fresh[i * width + column] - stored[touched[i] * width + column];
        }

        changes[item] = change;
    }
}

/// <summary>Stores the terms of the trials that stay. Its items are those of <see cref="SubtractStored"/>.</summary>
internal readonly struct KeepTerms(Lists touched, Slots slots, ArrayView<double> fresh, ArrayView<double> stored, ArrayView<byte> kept) : IKernel
{
    public void Run(int item)
    {
        var width = slots.TotalCount * slots.Stride;
        int set = item / width, column = item % width;
        for (int i = touched.StartOf(set), end = touched.StartOf(set + 1); i < end && kept[set * slots.Stride + item % slots.Stride] != 0; i++)
        {
            stored[touched[i] * width + column] = fresh[i * width + column];
        }
    }
}

/// <summary>Exchanges a batch's values with the population's. An item is a linkage set in one solution.</summary>
/// <param name="undoes">1 to leave alone the trials that are <paramref name="kept"/>.</param>
internal readonly struct ExchangeValues(Lists sets, Slots slots, ArrayView<double> variables, ArrayView<double> values, ArrayView<byte> kept, int undoes) : IKernel
{
    public void Run(int item)
    {
        int set = item / slots.Stride, slot = item % slots.Stride;
        if (slots.RoleOf(slot) == Slots.Idle || (undoes != 0 && kept[item] != 0))
        {
            return;
        }

        Exchange(sets, set, slots.Variables(variables, slot), slots.Variables(values, slot));
    }

    public static void Exchange(Lists sets, int set, Column x, Column rows)
    {
        for (int i = sets.StartOf(set), end = sets.StartOf(set + 1); i < end; i++)
        {
            var held = x[sets[i]];
            x[sets[i]] = rows[i];
            rows[i] = held;
        }
    }
}

/// <summary>Spreads rows of <paramref name="width"/> solutions over the slots, each of which has its place there as its role.</summary>
internal readonly struct PlaceSolutions(Slots slots, ArrayView<double> packed, ArrayView<double> variables, int width) : IKernel
{
    public void Run(int item)
    {
        var place = slots.RoleOf(item % slots.Stride);
        if (place != Slots.Idle)
        {
            variables[item] = packed[item / slots.Stride * width + place];
        }
    }
}

/// <summary>Copies one solution's part of a buffer. An item is a row.</summary>
internal readonly struct CopyColumn(Column from, Column to) : IKernel
{
    public void Run(int item) => to[item] = from[item];
}
