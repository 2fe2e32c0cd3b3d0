using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.Baselines;

/// <summary>
/// LM-CMA-ES (Loshchilov, 2014): the Cholesky factor is a product of a few rank-one updates along stored evolution paths,
/// and the step size follows how the offspring rank against those of the generation before.
/// </summary>
internal sealed class LimitedMemoryShape(int n, int offspring, RecombinationWeights weights) : StepShape
{
    private const double SuccessRate = 0.3;
    private const double SuccessTarget = 0.25;

    private readonly int capacity = 4 + (int)(3 * Math.Log(n));
    private readonly double rankOneRate = 1 / (10 * Math.Log(n + 1));
    private readonly List<Direction> directions = [];
    private readonly double[] path = new double[n], normals = new double[n];
    private readonly Fitness[] previous = new Fitness[offspring];
    private double success;
    private long generations;

    private double Decay => Math.Sqrt(1 - rankOneRate);

    public override void Transform(Span<double> step)
    {
        step.CopyTo(normals);
        foreach (var direction in directions)
        {
            VectorAlgebra.Combine(step, Decay, direction.Path, direction.Forward * Triangle.Dot(direction.Whitened, normals));
        }
    }

    public override void Adapt(double[][] steps, double[] meanStep, Fitness[] ranked)
    {
        Cumulate(path, meanStep, 1.0 / capacity, weights.EffectiveCount);
        Store();
        if (generations++ > 0)
        {
            // The difference of the two generations' rank sums equals the pairs won minus the pairs lost.
            var wins = ranked.Sum(fitness => previous.Sum(earlier => earlier.CompareTo(fitness)));
            success += SuccessRate * ((double)wins / (offspring * offspring) - SuccessTarget - success);
            StepSize *= Math.Exp(success);
        }

        ranked.CopyTo(previous, 0);
    }

    // The paths are kept about `capacity` generations apart: the later of the closest pair goes, or else the oldest.
    private void Store()
    {
        var changed = directions.Count;
        var direction = changed < capacity ? new Direction(n) : null;
        if (direction is null)
        {
            long Gap(int index) => directions[index].Generation - directions[index - 1].Generation;
            var closest = Enumerable.Range(1, capacity - 1).MinBy(Gap);
            changed = Gap(closest) >= capacity ? 0 : closest;
            direction = directions[changed];
            directions.RemoveAt(changed);
        }

        path.CopyTo(direction.Path, 0);
        direction.Generation = generations;
        directions.Add(direction);
        for (; changed < directions.Count; changed++)
        {
            Whiten(changed);
        }
    }

    // Applies the inverse of the factor that the earlier directions make.
    private void Whiten(int index)
    {
        var direction = directions[index];
        direction.Path.CopyTo(direction.Whitened, 0);
        foreach (var earlier in directions.Take(index))
        {
            VectorAlgebra.Combine(direction.Whitened, 1 / Decay, earlier.Whitened, -earlier.Backward * Triangle.Dot(earlier.Whitened, direction.Whitened));
        }

        var squaredLength = Math.Max(1e-300, Triangle.Dot(direction.Whitened, direction.Whitened));
        var stretch = Math.Sqrt(1 + rankOneRate / (1 - rankOneRate) * squaredLength);
        (direction.Forward, direction.Backward) = (Decay * (stretch - 1) / squaredLength, (1 - 1 / stretch) / (Decay * squaredLength));
    }

    private sealed class Direction(int n)
    {
        public double[] Path { get; } = new double[n];

        public double[] Whitened { get; } = new double[n];

        public long Generation { get; set; }

        public double Forward { get; set; }

        public double Backward { get; set; }
    }
}
