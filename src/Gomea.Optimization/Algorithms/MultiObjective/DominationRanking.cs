using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>Non-dominated sorting of a population under constraint domination.</summary>
internal sealed class DominationRanking
{
    private readonly Population population;
    private readonly int[] lastOfRank, earlierOfRank, sortKeys;
    private readonly Comparison<int> lexicographic;

    public DominationRanking(Population population)
    {
        this.population = population;
        var size = population.Size;
        Points = [.. Enumerable.Range(0, size).Select(_ => new double[population.Problem.ObjectiveCount])];
        (Ranks, Order) = (new int[size], [.. Enumerable.Range(0, size)]);
        (lastOfRank, earlierOfRank, sortKeys) = (new int[size], new int[size], new int[size]);
        lexicographic = CompareLexicographically;
    }

    /// <summary>The objectives of each slot.</summary>
    public double[][] Points { get; }

    /// <summary>The rank of each slot; 0 is not dominated.</summary>
    public int[] Ranks { get; }

    /// <summary>The slots by rising rank.</summary>
    public int[] Order { get; }

    public void Update()
    {
        for (var slot = 0; slot < Points.Length; slot++)
        {
            Rows.ReadColumn(population.Scores, population.Stride, slot, Points[slot]);
        }

        // In this order a solution comes after all that dominate it, and bisection finds the first rank that holds none of them.
        Order.AsSpan().Sort(lexicographic);
        var rankCount = 0;
        for (var i = 0; i < Order.Length; i++)
        {
            var (slot, low, high) = (Order[i], 0, rankCount);
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = IsDominatedInRank(slot, middle) ? (middle + 1, high) : (low, middle);
            }

            earlierOfRank[slot] = low < rankCount ? lastOfRank[low] : -1;
            (Ranks[slot], sortKeys[i], lastOfRank[low], rankCount) = (low, low, slot, Math.Max(rankCount, low + 1));
        }

        sortKeys.AsSpan().Sort(Order.AsSpan());
    }

    private bool IsDominatedInRank(int slot, int rank)
    {
        for (var other = lastOfRank[rank]; other >= 0; other = earlierOfRank[other])
        {
            if (population.Violation(other) < population.Violation(slot) || Dominance.Dominates(Points[other], Points[slot]))
            {
                return true;
            }
        }

        return false;
    }

    private int CompareLexicographically(int first, int second)
    {
        var order = population.Violation(first).CompareTo(population.Violation(second));
        order = order != 0 ? order : Points[first].AsSpan().SequenceCompareTo(Points[second]);
        return order != 0 ? order : first - second;
    }
}
