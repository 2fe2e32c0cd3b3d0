using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;

namespace Gomea.Experiments.Tests.Doubles;

/// <summary>Spends one evaluation a generation, and reports the front that a function gives for it.</summary>
/// <param name="inFull">What a full evaluation gives, where that differs.</param>
internal sealed class ScriptedOptimizer(Func<long, double[][]> seen, Func<long, double[][]>? inFull = null) : IOptimizer
{
    public Action<long, CancellationToken>? OnStep { get; init; }

    public double Evaluations => Generations;

    public long Generations { get; private set; }

    public bool HasConverged => false;

    public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        Generations++;
        OnStep?.Invoke(Generations, cancellation);
        return !cancellation.IsCancellationRequested;
    }

    public Snapshot Observe() => new(seen(Generations), 0, [new PopulationSummary(10, Generations, double.NaN)]);

    public IReadOnlyList<Solution> Result() => [.. (inFull ?? seen)(Generations).Select((objectives, row) => new Solution([row, 0.1], objectives))];
}
