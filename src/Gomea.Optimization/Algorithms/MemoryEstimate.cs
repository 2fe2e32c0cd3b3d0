using Gomea.Optimization.Algorithms.Baselines;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms;

/// <summary>The bytes that an algorithm is expected to take on a problem, found without allocating them.</summary>
internal static class MemoryEstimate
{
    // Restarts double the population without end, and few runs get past this many at once.
    private const int Populations = 3;

    public static long Of(GomeaSettings settings, Problem problem)
    {
        var (linkage, fixedSize) = (settings.KnownLinkage(problem), settings.FixedPopulationSize(problem));
        var size = fixedSize ?? settings.BaseSize(problem, linkage ?? LinkageModel.Univariate(1));
        var several = settings as MoRvGomeaSettings;
        var models = (several?.BaseClusters(problem) ?? 1) * ModelBytes(problem, linkage);
        var (solutions, started) = (GomeaSettings.PopulationBytes(problem, size), 1);
        for (; fixedSize is null && started < Populations && solutions + GomeaSettings.PopulationBytes(problem, size << started) <= settings.MemoryLimitBytes; started++)
        {
            solutions += GomeaSettings.PopulationBytes(problem, size << started);
        }

        var pairs = linkage is null && problem.Dimension <= LinkageLearner.MostVariablesForPairs ? 2L * sizeof(float) * problem.Dimension * problem.Dimension : 0;
        return solutions + started * models + pairs + (several is null ? Vectors(problem, 2) : ArchiveBytes(problem, several.ArchiveSize, settings.MemoryLimitBytes));
    }

    public static long Of(EvolutionStrategySettings settings, Problem problem)
    {
        var directions = 4 + (int)(3 * Math.Log(problem.Dimension));
        var size = settings.PopulationSize ?? (int)Math.Max(directions, Math.Min(directions << Populations, EvolutionStrategy.MostValues / problem.Dimension));
        var shape = settings.Covariance switch { CovarianceKind.Full => problem.Dimension, CovarianceKind.LimitedMemory => 2 * directions, _ => 2 };
        return GomeaSettings.PopulationBytes(problem, size) + Vectors(problem, size + shape + 8);
    }

    public static long Of(Nsga2Settings settings, Problem problem) =>
        GomeaSettings.PopulationBytes(problem, 2 * settings.PopulationSize) + ArchiveBytes(problem, settings.ArchiveSize, Nsga2.MemoryLimitBytes);

    public static long OfLBfgs(int memory, Problem problem) => GomeaSettings.PopulationBytes(problem, Rows.Lanes) + Vectors(problem, 2 * memory + 10);

    /// <summary>For a search on a surrogate that relates each of so many points to all others.</summary>
    public static long OfSurrogate(int points, Problem problem) => sizeof(double) * (2L + problem.ObjectiveCount) * points * points + Vectors(problem, 4 * points);

    private static long Vectors(Problem problem, long count) => count * problem.Dimension * sizeof(double);

    // It holds a quarter more than its target, and the result is a copy.
    private static long ArchiveBytes(Problem problem, int size, long limitBytes) => Math.Min(Vectors(problem, size), limitBytes / 2) * 5 / 2;

    // Means and shifts, and for each set half a covariance matrix and half its factor.
    private static long ModelBytes(Problem problem, LinkageModel? linkage) => Vectors(problem, 3)
        + (linkage is null or { LargestFactor: 1 } ? 0 : sizeof(double) * Enumerable.Range(0, linkage.Sets.Count).Sum(set => (long)linkage.Sets.SizeOf(set) * Math.Min(linkage.Sets.SizeOf(set), linkage.LargestFactor)));
}
