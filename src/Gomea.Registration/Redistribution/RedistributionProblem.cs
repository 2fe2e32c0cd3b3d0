using Gomea.Imaging;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Registration.Redistribution;

/// <summary>
/// Places the points of a front in a triangle, trading F_spread (dissertation 7.2) against F_stress (7.3).
/// The violation is the number of points outside, plus the share by which F_spread passes its limit.
/// </summary>
internal sealed class RedistributionProblem : Problem
{
    public const int MaxPoints = 2000;

    private const int PopulationSize = 64;

    private readonly double[] distances;

    /// <param name="maxCrowding">The limit on F_spread, in multiples of <see cref="LatticeSpread"/>.</param>
    /// <param name="starts">The layouts with which each population begins.</param>
    public RedistributionProblem(NormalizedFront front, double maxCrowding = double.PositiveInfinity, IReadOnlyList<double[]>? starts = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(front.Count, MaxPoints);
        Front = front;
        StartingPoints = starts ?? [];
        distances = [.. front.Points.SelectMany(first => front.Points.Select(second => (first - second).Length))];
        LatticeSpread = LatticeSpreadOf(front.Count);
        MaxSpread = maxCrowding * LatticeSpread;
    }

    public NormalizedFront Front { get; }

    /// <summary>F_spread of <see cref="Triangle.Lattice"/>, by which any layout's can be judged.</summary>
    public double LatticeSpread { get; }

    public double MaxSpread { get; }

    public override int Dimension => 2 * Front.Count;

    public override int ObjectiveCount => 2;

    public override VariableRanges InitialRange => Bounds;

    public override VariableRanges Bounds { get; } = new((0, 1));

    public override LinkageModel DefaultLinkage => LinkageModel.Blocks(Dimension, 2);

    public override int? DefaultPopulationSize => StartingPoints.Count > 0 ? StartingPoints.Count : null;

    public override IReadOnlyList<double[]> StartingPoints { get; }

    /// <summary>The problem with its first population: from the lattice, or at random as in the dissertation.</summary>
    public static RedistributionProblem Create(NormalizedFront front, double maxCrowding, bool warmStart, ulong seed)
    {
        var random = new RandomStream(seed).Fork(front.Count);
        return new RedistributionProblem(front, maxCrowding, warmStart
            ? StartingLayouts.FromLattice(front, StartingLayouts.OnLattice(front), PopulationSize, reach: 0.4, random)
            : StartingLayouts.AtRandom(front, PopulationSize, random));
    }

    public static double LatticeSpreadOf(int count)
    {
        var places = Triangle.Lattice(count);
        static double Crowding(Vector3D step) => 1 / (step.Dot(step) * step.Dot(step));
        return places.Select((place, index) => places.Take(index).Sum(other => Crowding(place - other))).Sum();
    }

    /// <summary>The distances on the front from one point to each.</summary>
    public ReadOnlySpan<double> DistancesFrom(int point) => distances.AsSpan(point * Front.Count, Front.Count);

    public override void Combine(ReadOnlySpan<double> totals, Span<double> scores, int stride)
    {
        totals.CopyTo(scores);
        for (var slot = 0; slot < stride; slot++)
        {
            scores[2 * stride + slot] += totals[slot] > MaxSpread ? 1 - MaxSpread / totals[slot] : 0;
        }
    }

    public override Population CreatePopulation(int size, WorkerTeam workers) => new RedistributionPopulation(this, size, workers);
}
