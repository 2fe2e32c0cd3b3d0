namespace Gomea.Benchmarks;

/// <summary>
/// BD2's front, which has no closed form. For each level of the sphere objective, damped Newton steps minimize Rosenbrock
/// plus a penalty on missing the level, starting from the solution for the level before; once upward and once downward.
/// </summary>
internal sealed class Bd2Front(int dimension)
{
    public const int MostVariables = 200;

    private const int Levels = 2500;
    private const double Penalty = 1e3;

    private readonly double[] x = new double[dimension], candidate = new double[dimension];
    private readonly double[] diagonal = new double[dimension], beside = new double[dimension];
    private readonly double[] step = new double[dimension], outward = new double[dimension];

    public static IEnumerable<double[]> Trace(int dimension)
    {
        var tracer = new Bd2Front(dimension);
        var levels = Enumerable.Range(0, Levels + 1).Select(level => (double)level / Levels).ToArray();
        List<double[]> points = [[0, 1], [1, 0], .. levels.Select(tracer.Solve)];
        Array.Fill(tracer.x, 1);
        return ReferenceFronts.NonDominatedPart([.. points, .. levels.Reverse().Select(tracer.Solve)]);
    }

    private static (double Sphere, double Rosenbrock) Sums(double[] point)
    {
        var (sphere, rosenbrock) = (point[^1] * point[^1], 0.0);
        for (var i = 0; i < point.Length - 1; i++)
        {
            var valley = point[i + 1] - point[i] * point[i];
            sphere += point[i] * point[i];
            rosenbrock += 100 * valley * valley + (1 - point[i]) * (1 - point[i]);
        }

        return (sphere, rosenbrock);
    }

    private static double Cost(double[] point, double radius)
    {
        var (sphere, rosenbrock) = Sums(point);
        return rosenbrock + Penalty * (sphere - radius) * (sphere - radius);
    }

    private double[] Solve(double level)
    {
        var radius = level * dimension;
        for (var iteration = 0; iteration < 50 && Descend(radius); iteration++)
        {
        }

        var (sphere, rosenbrock) = Sums(x);
        return [sphere / dimension, rosenbrock / (dimension - 1)];
    }

    private bool Descend(double radius)
    {
        FindStep(radius);
        var cost = Cost(x, radius);
        for (var length = 1.0; length > 1e-4; length /= 2)
        {
            for (var i = 0; i < dimension; i++)
            {
                candidate[i] = x[i] - length * step[i];
            }

            if (Cost(candidate, radius) < cost - 1e-9)
            {
                candidate.CopyTo(x, 0);
                return true;
            }
        }

        return false;
    }

    // The Gauss-Newton matrix is tridiagonal plus the penalty's rank-one term, which Sherman-Morrison takes care of.
    private void FindStep(double radius)
    {
        var pull = 2 * Penalty * (Sums(x).Sphere - radius);
        for (var i = 0; i < dimension; i++)
        {
            (step[i], outward[i], diagonal[i]) = (pull * x[i], x[i], Math.Max(pull, 1e-6));
        }

        for (var i = 0; i < dimension - 1; i++)
        {
            var valley = x[i + 1] - x[i] * x[i];
            step[i] += -200 * valley * x[i] - (1 - x[i]);
            step[i + 1] += 100 * valley;
            diagonal[i] += 400 * x[i] * x[i] + 1;
            diagonal[i + 1] += 100;
            beside[i] = -200 * x[i];
        }

        SolveTridiagonal();
        var scale = 4 * Penalty * x.Zip(step, (a, b) => a * b).Sum() / (1 + 4 * Penalty * x.Zip(outward, (a, b) => a * b).Sum());
        for (var i = 0; i < dimension; i++)
        {
            step[i] -= scale * outward[i];
        }
    }

    // For both right-hand sides, in place.
    private void SolveTridiagonal()
    {
        for (var i = 1; i < dimension; i++)
        {
            var factor = beside[i - 1] / diagonal[i - 1];
            diagonal[i] -= factor * beside[i - 1];
            step[i] -= factor * step[i - 1];
            outward[i] -= factor * outward[i - 1];
        }

        for (var i = dimension - 1; i >= 0; i--)
        {
            var isLast = i == dimension - 1;
            step[i] = (step[i] - (isLast ? 0 : beside[i] * step[i + 1])) / diagonal[i];
            outward[i] = (outward[i] - (isLast ? 0 : beside[i] * outward[i + 1])) / diagonal[i];
        }
    }
}
