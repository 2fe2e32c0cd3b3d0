using Gomea.Imaging;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Registration.Redistribution;

/// <summary>A run's front, spread evenly over the triangle for navigating. The same front always gives the same map.</summary>
/// <param name="Minimized">The objectives in each row of the run's front.</param>
/// <param name="Rows">The row of the run's front that each place stands for.</param>
internal sealed record FrontMap(IReadOnlyList<double[]> Minimized, int[] Rows, NormalizedFront Front, Vector3D[] Places)
{
    /// <summary>Each point must stay easy to hit, so far less crowding is allowed than in an experiment.</summary>
    private const double MaxCrowding = 1.25;

    private const double MinClosestPair = 0.6;
    private const int PopulationSize = 16;

    /// <summary>Evaluations × points², about half a second's work.</summary>
    private const double Work = 5e7;

    private const double MaxEvaluations = 3000;

    /// <summary>Leaves out rows that are not finite, and thins a very large front evenly.</summary>
    /// <param name="minimized">Three objectives for each row.</param>
    /// <returns>Null if fewer than three rows remain.</returns>
    public static FrontMap? Create(IReadOnlyList<double[]> minimized, CancellationToken cancellation)
    {
        int[] finite = [.. Enumerable.Range(0, minimized.Count).Where(row => minimized[row].All(double.IsFinite))];
        var count = Math.Min(finite.Length, RedistributionProblem.MaxPoints);
        if (count < 3)
        {
            return null;
        }

        int[] rows = [.. Enumerable.Range(0, count).Select(point => finite[point * (finite.Length - 1L) / (count - 1)])];
        var front = new NormalizedFront([.. rows.Select(row => minimized[row])]);
        return new FrontMap(minimized, rows, front, Refine(front, StartingLayouts.OnLattice(front, cancellation), cancellation));
    }

    /// <summary>The point nearest to the place with these weights for the three objectives.</summary>
    public int PointAt(Vector3D weights) => Places.Index().MinBy(place => (place.Item - Triangle.PlaceOf(weights)).Length).Index;

    /// <summary>The point of a row of the run's front; for a row that was left out, the point that is most like it.</summary>
    public int PointFor(int row) => Array.BinarySearch(Rows, row) is >= 0 and var point
        ? point
        : Front.Points.Index().MinBy(other => (other.Item - Front.Scale(Minimized[row])).Length).Index;

    /// <summary>Sets one weight. The other two share the rest as they did before, or equally if they had nothing.</summary>
    public static Vector3D Reweigh(Vector3D weights, int objective, double weight)
    {
        var others = weights.Dot(Vector3D.One) - weights[objective];
        return Vector3D.From([.. Enumerable.Range(0, 3).Select(each => each == objective ? weight : (1 - weight) * (others > 1e-9 ? weights[each] / others : 0.5))]);
    }

    private static Vector3D[] Refine(NormalizedFront front, Vector3D[] lattice, CancellationToken cancellation)
    {
        var evaluations = Math.Min(MaxEvaluations, Work / front.Count / front.Count);
        if (evaluations < 10 * PopulationSize)
        {
            return lattice;
        }

        var problem = new RedistributionProblem(front, MaxCrowding, StartingLayouts.FromLattice(front, lattice, PopulationSize, reach: 0.1, new RandomStream(1)));
        var search = new MoRvGomea(problem, new MoRvGomeaSettings { ArchiveSize = 16, Clusters = 3 }, 1, WorkerTeam.Single);
        while (!search.HasConverged && search.Evaluations < evaluations)
        {
            search.Step(cancellation: cancellation);
            cancellation.ThrowIfCancellationRequested();
        }

        var best = search.Result().OrderBy(layout => layout.Objectives[1])
            .FirstOrDefault(layout => layout.Violation == 0 && LayoutQuality.Of(front, layout.Variables).ClosestPair >= MinClosestPair);
        return best is null ? lattice : Triangle.PlacesOf(best.Variables);
    }
}
