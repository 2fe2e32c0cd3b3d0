using System.Numerics;

namespace Gomea.Optimization.Algorithms.Baselines;

internal static class VectorAlgebra
{
    /// <summary>target = keep × target + weight × other, over the length of the target.</summary>
    public static void Combine(Span<double> target, double keep, ReadOnlySpan<double> other, double weight)
    {
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (keep * new Vector<double>(target[i..]) + weight * new Vector<double>(other[i..])).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = keep * target[i] + weight * other[i];
        }
    }
}
