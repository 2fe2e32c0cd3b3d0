using System.Numerics;
using Gomea.Optimization.Algorithms.Baselines;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>Inverse distance weighting over the nearest evaluated points, with the exploration objective. Vector lanes are evaluated points.</summary>
internal sealed class IdwSurrogate
{
    public const int MostNeighbours = 500;

    private const double Far = 1e30;
    private const double Tiny = 1e-40;
    private const double Ridge = 1e-3;

    private readonly TrainingSet known;
    private readonly IdwSaeaSettings settings;
    private readonly double[] coordinates;
    private readonly int stride;

    // For each point, the slopes and then the curvature of each objective. They are fitted when first needed; threads that meet there get the same.
    private readonly double[]?[] slopes;

    public IdwSurrogate(TrainingSet known, IdwSaeaSettings settings)
    {
        (this.known, this.settings, slopes) = (known, settings, new double[known.Points.Count][]);
        stride = 2 * Population.StrideFor((known.Points.Count + 1) / 2);
        coordinates = new double[known.Dimension * stride];
        Array.Fill(coordinates, Far);
        for (var point = 0; point < known.Points.Count; point++)
        {
            Rows.WriteColumn(known.Points[point], coordinates, stride, point);
        }
    }

    /// <summary>
    /// Writes the predicted objectives, and then the exploration objective (3.3) as minus its power of -1/4. That keeps its
    /// order, stays finite at an evaluated point, and is about minus the distance to the nearest one.
    /// </summary>
    public double Predict(ReadOnlySpan<double> x, Span<double> objectives)
    {
        var count = Math.Min(settings.Neighbours, known.Points.Count);
        Span<double> squares = stackalloc double[count];
        Span<int> nearest = stackalloc int[count];
        objectives[^1] = -1 / Math.Sqrt(Math.Sqrt(FindNearest(x, squares, nearest)));
        for (var axis = 0; axis < known.ObjectiveCount; axis++)
        {
            objectives[axis] = settings.Predictor == Predictor.Regression ? Regress(axis, squares, nearest) : Interpolate(axis, x, squares, nearest);
        }

        return 0;
    }

    /// <returns>The sum of the distances to the power of -4.</returns>
    private double FindNearest(ReadOnlySpan<double> x, Span<double> squares, Span<int> nearest)
    {
        squares.Fill(double.PositiveInfinity);
        var (crowding, rows, length) = (Vector<double>.Zero, coordinates, (nint)stride);
        for (nint first = 0; first < length; first += 2 * Rows.Lanes)
        {
            Vector<double> low = new(Tiny), high = low;
            for (var (variable, at) = (0, first); variable < x.Length; variable++, at += length)
            {
                var value = new Vector<double>(x[variable]);
                var (a, b) = (rows.At(at) - value, rows.At(at + Rows.Lanes) - value);
                (low, high) = (Vector.MultiplyAddEstimate(a, a, low), Vector.MultiplyAddEstimate(b, b, high));
            }

            var (lowSquared, highSquared) = (low * low, high * high);
            crowding += (lowSquared + highSquared) / (lowSquared * highSquared);
            if (Vector.LessThanAny(Vector.MinNative(low, high), new Vector<double>(squares[^1])))
            {
                Insert(low, (int)first, squares, nearest);
                Insert(high, (int)first + Rows.Lanes, squares, nearest);
            }
        }

        return Vector.Sum(crowding);
    }

    private static void Insert(Vector<double> found, int first, Span<double> squares, Span<int> nearest)
    {
        for (var lane = 0; lane < Rows.Lanes; lane++)
        {
            var (square, place) = (found[lane], squares.Length - 1);
            if (square < squares[place])
            {
                for (; place > 0 && squares[place - 1] > square; place--)
                {
                    (squares[place], nearest[place]) = (squares[place - 1], nearest[place - 1]);
                }

                (squares[place], nearest[place]) = (square, first + lane);
            }
        }
    }

    // Equations 2.1 and 3.7. The weights are taken relative to the nearest point's, as they would underflow far from all points.
    private double Interpolate(int axis, ReadOnlySpan<double> x, ReadOnlySpan<double> squares, ReadOnlySpan<int> nearest)
    {
        var (sum, weights) = (0.0, 0.0);
        for (var i = 0; i < nearest.Length; i++)
        {
            var (weight, value) = (i == 0 ? 1 : Math.Exp(squares[0] - squares[i]) * squares[0] / squares[i], known.Values[nearest[i]][axis]);
            if (settings.Predictor == Predictor.Slopes)
            {
                var local = (slopes[nearest[i]] ??= FitSlopes(nearest[i])).AsSpan(axis * (x.Length + 1), x.Length + 1);
                value += Triangle.Dot(x, local) - Triangle.Dot(known.Points[nearest[i]], local) + local[^1] * squares[i];
            }

            (sum, weights) = (sum + weight * value, weights + weight);
        }

        return sum / weights;
    }

    // The intercept of least squares on the squared distance with weights 1 / d² (equation 2.3). Where all neighbours are about as far, it is their mean.
    private double Regress(int axis, ReadOnlySpan<double> squares, ReadOnlySpan<int> nearest)
    {
        double weights = 0, weighted = 0, plain = 0, spread = 0, count = nearest.Length;
        for (var i = 0; i < nearest.Length; i++)
        {
            var value = known.Values[nearest[i]][axis];
            (weights, weighted, plain, spread) = (weights + 1 / squares[i], weighted + value / squares[i], plain + value, spread + squares[i]);
        }

        var (mean, gap) = (weighted / weights, weights * spread - count * count);
        return mean - count * (plain - count * mean) / (gap + 0.01 * count * count);
    }

    // Weighted ridge regression through the point itself, on the steps to its neighbours and their squared lengths.
    private double[] FitSlopes(int centre)
    {
        var (size, origin) = (known.Dimension + 1, known.Points[centre]);
        var count = Math.Min(2 * size + 1, known.Points.Count);
        var (squares, nearest, normal, step, fitted) = (new double[count], new int[count], new double[Triangle.Length(size)], new double[size], new double[known.ObjectiveCount * size]);
        FindNearest(origin, squares, nearest);
        var radius = Math.Sqrt(squares[^1]);
        foreach (var (other, square) in nearest.Zip(squares).Where(each => each.Second > Tiny * 1e10))
        {
            for (var row = 0; row < size; row++)
            {
                step[row] = row < origin.Length ? known.Points[other][row] - origin[row] : square / radius;
                VectorAlgebra.Combine(normal.AsSpan(Triangle.RowStart(row), row + 1), 1, step, step[row] / square);
            }

            for (var axis = 0; axis < known.ObjectiveCount; axis++)
            {
                VectorAlgebra.Combine(fitted.AsSpan(axis * size, size), 1, step, (known.Values[other][axis] - known.Values[centre][axis]) / square);
            }
        }

        for (var row = 0; row < size; row++)
        {
            normal[Triangle.RowStart(row) + row] += Ridge;
        }

        Triangle.Factorize(normal, size);
        for (var axis = 0; axis < known.ObjectiveCount; axis++)
        {
            var slope = fitted.AsSpan(axis * size, size);
            Triangle.Solve(normal, slope);
            Triangle.SolveTransposed(normal, slope);

            // A surface that curves down would promise ever more far away.
            slope[^1] = Math.Max(0, slope[^1] / radius);
        }

        return fitted;
    }
}

/// <summary>The surrogate's objectives and the exploration objective, as a problem for MAMaLGaM.</summary>
internal sealed class IdwProblem(TrainingSet known, IdwSurrogate surrogate, VariableRanges box, IReadOnlyList<double[]> starts) : FunctionProblem(known.Dimension, known.ObjectiveCount + 1, box)
{
    private readonly BlackBoxProblem function = new(known.Dimension, known.ObjectiveCount + 1, box, surrogate.Predict) { Limits = box };

    public override VariableRanges Bounds => function.Bounds;

    public override bool HasPartialEvaluations => false;

    public override IReadOnlyList<double[]> StartingPoints => starts;

    public override Population CreatePopulation(int size, WorkerTeam workers) => function.CreatePopulation(size, workers);
}
