using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Linkage;

/// <summary>Finds which linkage sets can be mixed at the same time (dissertation 6.3.2).</summary>
internal static class SetColouring
{
    public static IndexSets TouchedSubfunctions(Problem problem, IndexSets sets)
    {
        var starts = new int[sets.Count + 1];
        if (problem.Subfunctions is not { } subfunctions)
        {
            return new IndexSets(starts, []);
        }

        var readers = subfunctions.Invert(problem.Dimension);
        var lastSet = new int[subfunctions.Count];
        var items = new List<int>(sets.Count);
        for (var set = 0; set < sets.Count; set++)
        {
            foreach (var variable in sets[set])
            {
                foreach (var subfunction in readers[variable])
                {
                    if (lastSet[subfunction] != set + 1)
                    {
                        lastSet[subfunction] = set + 1;
                        items.Add(subfunction);
                    }
                }
            }

            starts[set + 1] = items.Count;
        }

        return new IndexSets(starts, [.. items]);
    }

    /// <summary>Gives each set the lowest colour that no set with a common variable or subfunction has.</summary>
    public static int[] Colour(Problem problem, IndexSets sets, IndexSets touched)
    {
        if (problem.Subfunctions is not { } subfunctions)
        {
            return [.. Enumerable.Range(0, sets.Count)];
        }

        var bySubfunction = touched.Invert(subfunctions.Count);
        var byVariable = sets.Items.Length > problem.Dimension ? sets.Invert(problem.Dimension) : null;
        var colours = new int[sets.Count];
        var takenFor = new int[sets.Count + 1];
        for (var set = 0; set < sets.Count; set++)
        {
            MarkTaken(set, touched[set], bySubfunction, colours, takenFor);
            if (byVariable is not null)
            {
                MarkTaken(set, sets[set], byVariable, colours, takenFor);
            }

            while (takenFor[colours[set]] == set + 1)
            {
                colours[set]++;
            }
        }

        return colours;
    }

    private static void MarkTaken(int set, ReadOnlySpan<int> shared, IndexSets users, int[] colours, int[] takenFor)
    {
        foreach (var item in shared)
        {
            foreach (var other in users[item])
            {
                if (other >= set)
                {
                    break;
                }

                takenFor[colours[other]] = set + 1;
            }
        }
    }
}
