using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Linkage;

/// <summary>
/// A linkage model laid out for one problem: its sets sorted into colours, whose members share neither a variable nor a
/// subfunction (dissertation 6.3.2), and each colour cut into batches of equally sized sets that fit a core's cache.
/// Nothing here depends on the number of threads.
/// </summary>
internal sealed class MixingSchedule
{
    private const int VariablesPerBatch = 64;

    private readonly int[] batchStarts;
    private readonly int[] colourStarts;
    private readonly double[] colourCosts;

    public MixingSchedule(Problem problem, LinkageModel linkage)
    {
        var sets = linkage.Sets;
        var touched = SetColouring.TouchedSubfunctions(problem, sets);
        var colours = SetColouring.Colour(problem, sets, touched);
        if (OrderByColourAndSize(sets, colours) is { } order)
        {
            sets = Reorder(sets, order);
            touched = Reorder(touched, order);
            Array.Sort(colours);
        }

        Sets = sets;
        Touched = touched;
        Linkage = linkage;
        colourCosts = new double[colours[^1] + 1];
        List<int> batches = [], firstBatches = [];
        for (var set = 0; set < sets.Count; set++)
        {
            var size = sets.SizeOf(set);
            var newColour = set == 0 || colours[set] != colours[set - 1];
            if (newColour)
            {
                firstBatches.Add(batches.Count);
            }

            if (newColour || size != sets.SizeOf(set - 1) || (set - batches[^1] + 1) * size > VariablesPerBatch)
            {
                batches.Add(set);
            }

            colourCosts[colours[set]] += problem.TrialCost(sets[set], touched[set]);
            MostBatchSets = Math.Max(MostBatchSets, set - batches[^1] + 1);
            MostBatchVariables = Math.Max(MostBatchVariables, (set - batches[^1] + 1) * size);
            MostBatchSubfunctions = Math.Max(MostBatchSubfunctions, touched.Starts[set + 1] - touched.Starts[batches[^1]]);
        }

        colourStarts = [.. firstBatches, batches.Count];
        batchStarts = [.. batches, sets.Count];
    }

    /// <summary>The linkage sets, colour by colour.</summary>
    public IndexSets Sets { get; }

    /// <summary>For each set, the subfunctions that read one of its variables.</summary>
    public IndexSets Touched { get; }

    public LinkageModel Linkage { get; }

    public Conditioning? Conditioning => Linkage.Conditioning;

    public int LargestSet => Linkage.LargestSet;

    public int MostBatchSets { get; }

    public int MostBatchVariables { get; }

    public int MostBatchSubfunctions { get; }

    public int ColourCount => colourCosts.Length;

    public int BatchCount => batchStarts.Length - 1;

    public (int First, int Count) BatchesOf(int colour) => (colourStarts[colour], colourStarts[colour + 1] - colourStarts[colour]);

    public (int First, int Count) SetsOf(int batch) => (batchStarts[batch], batchStarts[batch + 1] - batchStarts[batch]);

    /// <summary>The evaluations that one solution spends on a colour.</summary>
    public double CostOf(int colour) => colourCosts[colour];

    // Null where the sets are in order already, which spares the largest problems a copy.
    private static int[]? OrderByColourAndSize(IndexSets sets, int[] colours)
    {
        long Key(int set) => ((long)colours[set] << 32) | (uint)sets.SizeOf(set);
        var sorted = true;
        for (var set = 1; set < sets.Count && sorted; set++)
        {
            sorted = Key(set - 1) <= Key(set);
        }

        return sorted ? null : [.. Enumerable.Range(0, sets.Count).OrderBy(Key)];
    }

    private static IndexSets Reorder(IndexSets sets, int[] order)
    {
        var starts = new int[order.Length + 1];
        var items = new int[sets.Items.Length];
        for (var i = 0; i < order.Length; i++)
        {
            sets[order[i]].CopyTo(items.AsSpan(starts[i]));
            starts[i + 1] = starts[i] + sets.SizeOf(order[i]);
        }

        return new IndexSets(starts, items);
    }
}
