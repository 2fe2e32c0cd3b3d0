using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Benchmarks.Devices;
using Gomea.Optimization;
using Gomea.Optimization.Problems;

namespace Gomea.Benchmarks.Kernels;

/// <summary>A rotated ellipsoid over the variables of each block (equations 3.10 and 3.11).</summary>
internal readonly struct EllipsoidKernel : ITermKernel
{
    private const int LargestBlock = 7;

    private readonly IndexSets blocks;

    // For each block size, the rotation with each row scaled by the root of its weight.
    private readonly double[][] matrices;

    /// <param name="conditionExponent">The weights run from 1 to 10 to this power.</param>
    public EllipsoidKernel(IndexSets blocks, double conditionExponent, double angleDegrees)
    {
        this.blocks = blocks;
        matrices = new double[LargestBlock + 1][];
        for (var size = 0; size <= LargestBlock; size++)
        {
            matrices[size] = [.. Rotation(size, angleDegrees).Select((entry, at) => entry * Math.Sqrt(Weight(at / size, size, conditionExponent)))];
        }
    }

    public bool IsCostly => true;

    public TermLayout Layout => new(new Term(TermKind.Ellipsoid)) { Blocks = blocks, Matrices = matrices };

    public static double Weight(int axis, int size, double conditionExponent) => size == 1 ? 1 : Math.Pow(10, conditionExponent * axis / (size - 1));

    /// <summary>By rows: the identity, multiplied from the left by a plane rotation for each pair of axes in lexicographic order.</summary>
    public static double[] Rotation(int size, double angleDegrees)
    {
        var (sine, cosine) = double.SinCosPi(angleDegrees / 180);
        var matrix = Enumerable.Range(0, size * size).Select(at => at % (size + 1) == 0 ? 1.0 : 0).ToArray();
        for (var a = 0; a < size; a++)
        {
            for (var b = a + 1; b < size; b++)
            {
                for (var column = 0; column < size; column++)
                {
                    var (upper, lower) = (matrix[a * size + column], matrix[b * size + column]);
                    matrix[a * size + column] = cosine * upper - sine * lower;
                    matrix[b * size + column] = sine * upper + cosine * lower;
                }
            }
        }

        return matrix;
    }

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x)
    {
        var variables = blocks[subfunction];
        ReadOnlySpan<double> matrix = matrices[variables.Length];
        var sum = Vector<double>.Zero;
        if (variables.Length == 5)
        {
            // The papers' block size, with the variables held in registers.
            var (a, b, c, d, e) = (x[variables[0]], x[variables[1]], x[variables[2]], x[variables[3]], x[variables[4]]);
            for (; matrix.Length >= 5; matrix = matrix[5..])
            {
                var axis = Add(Add(Add(Add(a * matrix[0], b, matrix[1]), c, matrix[2]), d, matrix[3]), e, matrix[4]);
                sum = Vector.MultiplyAddEstimate(axis, axis, sum);
            }

            return sum;
        }

        for (; !matrix.IsEmpty; matrix = matrix[variables.Length..])
        {
            var axis = Vector<double>.Zero;
            for (var i = 0; i < variables.Length; i++)
            {
                axis = Add(axis, x[variables[i]], matrix[i]);
            }

            sum = Vector.MultiplyAddEstimate(axis, axis, sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Add(Vector<double> sum, Vector<double> value, double weight) =>
        Vector.MultiplyAddEstimate(value, new Vector<double>(weight), sum);
}
