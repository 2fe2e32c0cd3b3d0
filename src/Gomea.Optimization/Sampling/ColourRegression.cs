using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Sampling;

/// <summary>
/// For each variable of one colour's sets, its normal distribution given its parents: a linear regression on the selection.
/// A factor of several variables is a chain of these, each also conditioned on those before it.
/// </summary>
internal sealed class ColourRegression
{
    private const int ItemsPerPart = 32;

    private readonly Cohort cohort;
    private readonly double rate;

    // For each item, the entries of `covariances` that make up the triangle over its parents and then itself.
    private readonly IndexSets triangles;
    private readonly (int First, int Second)[] pairs;
    private readonly double[] centred, covariances;
    private readonly WorkerScratch<double> scratch;
    private readonly int[] selection;
    private readonly Action<int, int> centrePart, covariancePart, regressPart;
    private bool hasHistory;

    public ColourRegression(Cohort cohort, MixingSchedule schedule, int colour, Smoothing? smoothing)
    {
        this.cohort = cohort;
        var (firstBatch, batchCount) = schedule.BatchesOf(colour);
        var (last, lastCount) = schedule.SetsOf(firstBatch + batchCount - 1);
        var sets = Enumerable.Range(schedule.SetsOf(firstBatch).First, last + lastCount - schedule.SetsOf(firstBatch).First).ToArray();
        FirstItem = schedule.Sets.Starts[sets[0]];

        // More parents than the selection has degrees of freedom would leave no variance to sample with.
        var mostParents = smoothing is not null ? int.MaxValue : Math.Max(0, cohort.SelectionSize - 2);
        var own = sets.SelectMany(set => schedule.Sets[set].ToArray()).ToArray();
        var parents = sets.SelectMany(set => schedule.Conditioning!.ParentsOf(schedule.Sets[set].ToArray())).Select(list => list.Take(mostParents).ToArray()).ToArray();
        Variables = [.. own, .. parents.SelectMany(list => list).Except(own)];
        var places = Variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Parents = IndexSets.From(parents.Select(list => list.Select(variable => places[variable])));
        (triangles, pairs) = IndexPairs(Parents);

        var largest = Parents.LargestSize() + 1;
        rate = smoothing?.Covariance.For(cohort.SelectionSize, largest) ?? 1;
        (Means, Deviations, Coefficients) = (new double[Variables.Length], new double[own.Length], new double[Parents.Items.Length]);
        (centred, covariances, selection) = (new double[Variables.Length * cohort.Moments.RowLength], new double[pairs.Length], new int[cohort.SelectionSize]);
        scratch = new(cohort.Population.Workers, Triangle.Length(largest));
        (centrePart, covariancePart, regressPart) = (CentrePart, CovariancePart, RegressPart);
    }

    /// <summary>Where the colour's items, the variables of its sets, begin in the schedule.</summary>
    public int FirstItem { get; }

    /// <summary>The colour's own variables in order, then their other parents. A <em>place</em> is an index into this.</summary>
    public int[] Variables { get; }

    /// <summary>For each own place, the places of its parents.</summary>
    public IndexSets Parents { get; }

    /// <summary>One for each entry of <see cref="Parents"/>.</summary>
    public double[] Coefficients { get; }

    public double[] Means { get; }

    /// <summary>For each own place, the standard deviation that its parents leave.</summary>
    public double[] Deviations { get; }

    public void Update(ReadOnlySpan<int> selected)
    {
        selected.CopyTo(selection);
        var workers = cohort.Population.Workers;
        workers.For(Parts(Variables.Length), centrePart);
        workers.For(Parts(pairs.Length), covariancePart);
        workers.For(Parts(Parents.Count), regressPart);
        hasHistory = true;
    }

    private static int Parts(int count) => (count + ItemsPerPart - 1) / ItemsPerPart;

    private static (IndexSets Triangles, (int, int)[] Pairs) IndexPairs(IndexSets parents)
    {
        var numbers = new Dictionary<(int, int), int>();
        int Number(int a, int b) => numbers.TryAdd((Math.Min(a, b), Math.Max(a, b)), numbers.Count) ? numbers.Count - 1 : numbers[(Math.Min(a, b), Math.Max(a, b))];
        var triangles = IndexSets.From(Enumerable.Range(0, parents.Count).Select(place =>
        {
            int[] joint = [.. parents[place], place];
            return joint.SelectMany((first, row) => joint.Take(row + 1).Select(second => Number(first, second)));
        }));
        return (triangles, [.. numbers.OrderBy(entry => entry.Value).Select(entry => entry.Key)]);
    }

    private void CentrePart(int part, int worker)
    {
        for (var place = part * ItemsPerPart; place < Math.Min((part + 1) * ItemsPerPart, Variables.Length); place++)
        {
            Means[place] = cohort.Moments.Centre(Variables[place], selection, centred.AsSpan(place * cohort.Moments.RowLength));
        }
    }

    // Smoothing starts from the variances alone.
    private void CovariancePart(int part, int worker)
    {
        var width = cohort.Moments.RowLength;
        for (var pair = part * ItemsPerPart; pair < Math.Min((part + 1) * ItemsPerPart, pairs.Length); pair++)
        {
            var (first, second) = pairs[pair];
            var covariance = Rows.Dot(centred, first * width, centred, second * width, width) / selection.Length;
            covariances[pair] = (1 - rate) * (hasHistory ? covariances[pair] : first == second ? covariance : 0) + rate * covariance;
        }
    }

    // With the joint matrix as LLᵀ, the last row of L holds the deviation that is left, and the coefficients in whitened form.
    private void RegressPart(int part, int worker)
    {
        for (var place = part * ItemsPerPart; place < Math.Min((part + 1) * ItemsPerPart, Parents.Count); place++)
        {
            var entries = triangles[place];
            var factor = scratch[worker].AsSpan(0, entries.Length);
            for (var i = 0; i < factor.Length; i++)
            {
                factor[i] = covariances[entries[i]];
            }

            var coefficients = Coefficients.AsSpan(Parents.Starts[place], Parents.SizeOf(place));
            if (Triangle.Factorize(factor, coefficients.Length + 1))
            {
                factor[^(coefficients.Length + 1)..^1].CopyTo(coefficients);
                Triangle.SolveTransposed(factor, coefficients);
                Deviations[place] = factor[^1];
            }
            else
            {
                coefficients.Clear();
                Deviations[place] = Math.Sqrt(covariances[entries[^1]]);
            }
        }
    }
}
