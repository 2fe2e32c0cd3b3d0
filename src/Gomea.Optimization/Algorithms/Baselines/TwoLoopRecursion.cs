namespace Gomea.Optimization.Algorithms.Baselines;

internal delegate double DotProduct(ReadOnlySpan<double> first, ReadOnlySpan<double> second);

/// <summary>A past step of L-BFGS, the change of the gradient along it, and their dot product.</summary>
internal readonly record struct CurvaturePair(double[] Move, double[] Turn, double Curvature);

internal static class TwoLoopRecursion
{
    /// <summary>Multiplies a vector, in place, by the inverse Hessian that the pairs estimate.</summary>
    /// <param name="pairs">The oldest first. There is at least one.</param>
    /// <param name="dot">The caller's own, as the order of its sum decides the rounding.</param>
    public static void Apply(IReadOnlyList<CurvaturePair> pairs, Span<double> vector, DotProduct dot)
    {
        Span<double> shares = stackalloc double[pairs.Count];
        for (var k = pairs.Count - 1; k >= 0; k--)
        {
            shares[k] = dot(pairs[k].Move, vector) / pairs[k].Curvature;
            VectorAlgebra.Combine(vector, 1, pairs[k].Turn, -shares[k]);
        }

        VectorAlgebra.Combine(vector, pairs[^1].Curvature / dot(pairs[^1].Turn, pairs[^1].Turn), vector, 0);
        for (var k = 0; k < pairs.Count; k++)
        {
            VectorAlgebra.Combine(vector, 1, pairs[k].Move, shares[k] - dot(pairs[k].Turn, vector) / pairs[k].Curvature);
        }
    }
}
