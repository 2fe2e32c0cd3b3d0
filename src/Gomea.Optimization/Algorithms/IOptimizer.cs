using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms;

/// <summary>A search in progress. The caller owns the loop; the same seed gives the same numbers on any number of threads.</summary>
internal interface IOptimizer
{
    /// <summary>Evaluations so far, partial ones discounted (dissertation 2.9.2).</summary>
    double Evaluations { get; }

    /// <summary>Steps so far, over all populations.</summary>
    long Generations { get; }

    /// <summary>True once no further step can help.</summary>
    bool HasConverged { get; }

    /// <summary>
    /// Runs one generation of one population; the first step evaluates the first population whatever the limits.
    /// Returns false if it stopped early: on cancellation, or because more work, with what <see cref="Result"/> needs,
    /// would pass <paramref name="evaluationLimit"/>.
    /// </summary>
    bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default);

    /// <summary>The state after the last step. Looking changes nothing.</summary>
    Snapshot Observe();

    /// <summary>
    /// The best solution, or the front sorted by its first objective, evaluated in full. Those evaluations count and
    /// replace the values that partial evaluations gave, so call this to confirm a target and at the end, and not to watch.
    /// </summary>
    IReadOnlyList<Solution> Result();
}
