using Gomea.Imaging;

namespace Gomea.Registration.Images;

/// <summary>Points that fill the unit cube evenly however many are taken: multiples of the powers of a generalised golden ratio.</summary>
internal static class LowDiscrepancy
{
    // The positive roots of x^(d+1) = x + 1.
    private static readonly double[] Ratios = [1.618033988749895, 1.324717957244746, 1.2207440846057596];

    /// <summary>Coordinates past <paramref name="dimension"/> are 0.</summary>
    public static Vector3D Point(int index, int dimension)
    {
        var step = 1 / Ratios[dimension - 1];
        double Along(int axis, double stride) => axis < dimension ? (0.5 + index * stride) % 1 : 0;
        return new Vector3D(Along(0, step), Along(1, step * step), Along(2, step * step * step));
    }
}
