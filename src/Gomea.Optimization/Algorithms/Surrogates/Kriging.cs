using System.Numerics;
using Gomea.Optimization.Algorithms.Baselines;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>
/// Ordinary kriging of one objective, with the correlation exp(-Σ θ d²). The θ follow the greatest likelihood, by a
/// pattern search that each fit takes up where the last one left it.
/// </summary>
internal sealed class Kriging(int dimension)
{
    private const double Nugget = 1e-8;
    private const double LeastTheta = 1e-5;
    private const double MostTheta = 100;
    private const int MostMovesPerFit = 12;
    private const int FirstSweeps = 6;

    private readonly double[] theta = [.. Enumerable.Repeat(1.0 / dimension, dimension)];
    private readonly double[] steps = [.. Enumerable.Repeat(4.0, dimension)];
    private double[] coordinates = [], factor = [], weights = [], ones = [];
    private double mean, variance;
    private int count, stride, moves;

    public IReadOnlyList<double> Theta => theta;

    /// <param name="adapts">Whether to search for better θ.</param>
    public void Fit(IReadOnlyList<double[]> points, double[] values, bool adapts = true)
    {
        (count, stride) = (points.Count, Population.StrideFor(points.Count));
        coordinates = new double[dimension * stride];
        for (var point = 0; point < count; point++)
        {
            Rows.WriteColumn(points[point], coordinates, stride, point);
        }

        var length = Population.StrideFor(Triangle.Length(count));
        var (exponents, squares) = (new double[length], new double[length]);
        (factor, weights, ones) = (new double[length], new double[count], new double[count]);
        for (var variable = 0; variable < dimension; variable++)
        {
            VectorAlgebra.Combine(exponents, 1, Squares(variable, squares), theta[variable]);
        }

        var least = Solve(exponents, squares, 0, values);
        for (var end = moves + (!adapts ? 0 : moves == 0 ? FirstSweeps * dimension : Math.Min(dimension, MostMovesPerFit)); moves < end; moves++)
        {
            var variable = moves % dimension;
            var tried = Math.Clamp(theta[variable] * steps[variable], LeastTheta, MostTheta);
            if (tried != theta[variable] && Solve(exponents, Squares(variable, squares), tried - theta[variable], values) is var cost && cost < least)
            {
                VectorAlgebra.Combine(exponents, 1, squares, tried - theta[variable]);
                (least, theta[variable], steps[variable]) = (cost, tried, Resized(steps[variable], 1.5));
            }
            else
            {
                steps[variable] = 1 / Resized(steps[variable], 0.7);
            }
        }

        Solve(exponents, squares, 0, values);
        Triangle.SolveTransposed(factor, weights);
    }

    public double Predict(double[] x) => mean + Triangle.Dot(weights, Correlations(x, stackalloc double[stride]));

    /// <summary>The mean squared error of <see cref="Predict"/>.</summary>
    public double Uncertainty(double[] x)
    {
        var solved = Correlations(x, stackalloc double[stride])[..count];
        Triangle.Solve(factor, solved);
        var ofMean = 1 - Triangle.Dot(ones, solved);
        return variance * Math.Max(0, 1 - Triangle.Dot(solved, solved) + ofMean * ofMean / Triangle.Dot(ones, ones));
    }

    private static double Resized(double step, double power) => Math.Exp(Math.CopySign(Math.Clamp(Math.Abs(Math.Log(step)) * power, 0.3, 2), step - 1));

    private static Vector<double> Decay(Vector<double> exponent) => Vector.Exp(-Vector.MinNative(exponent, new Vector<double>(100)));

    private Span<double> Correlations(double[] x, Span<double> row)
    {
        for (var first = 0; first < stride; first += Rows.Lanes)
        {
            var exponent = Vector<double>.Zero;
            for (var variable = 0; variable < x.Length; variable++)
            {
                exponent += theta[variable] * LaneMath.Square(coordinates.At(variable * stride + first) - new Vector<double>(x[variable]));
            }

            Decay(exponent).CopyTo(row[first..]);
        }

        return row;
    }

    private double[] Squares(int variable, double[] squares)
    {
        var values = coordinates.AsSpan(variable * stride, count);
        for (int row = 0, at = 0; row < count; row++)
        {
            foreach (var other in values[..(row + 1)])
            {
                squares[at++] = (values[row] - other) * (values[row] - other);
            }
        }

        return squares;
    }

    /// <summary>Fits the mean and the variance with one θ changed, and returns minus twice the concentrated log-likelihood.</summary>
    private double Solve(double[] exponents, double[] squares, double change, double[] values)
    {
        for (var at = 0; at < factor.Length; at += Rows.Lanes)
        {
            factor.At(at) = Decay(exponents.At(at) + change * squares.At(at));
        }

        for (var row = 0; row < count; row++)
        {
            factor[Triangle.RowStart(row) + row] += Nugget;
        }

        if (!Triangle.Factorize(factor, count))
        {
            return double.PositiveInfinity;
        }

        Array.Fill(ones, 1);
        values.CopyTo(weights, 0);
        Triangle.Solve(factor, ones);
        Triangle.Solve(factor, weights);
        mean = Triangle.Dot(ones, weights) / Triangle.Dot(ones, ones);
        VectorAlgebra.Combine(weights, 1, ones, -mean);
        variance = Triangle.Dot(weights, weights) / count;
        return count * Math.Log(variance + double.Epsilon) + 2 * Enumerable.Range(0, count).Sum(row => Math.Log(factor[Triangle.RowStart(row) + row]));
    }
}
