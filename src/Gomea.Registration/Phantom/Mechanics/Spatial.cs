using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gomea.Imaging;
using Xyz = System.Runtime.Intrinsics.Vector256<double>;

namespace Gomea.Registration.Phantom.Mechanics;

/// <summary>Points and forces in one vector register each, with 0 in the fourth lane.</summary>
internal static class Spatial
{
    public static Xyz Packed(this Vector3D vector) => Vector256.Create(vector.X, vector.Y, vector.Z, 0);

    public static Vector3D Unpacked(this Xyz vector) => new(vector[0], vector[1], vector[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Xyz Cross(Xyz a, Xyz b) => Turned(a * Turned(b) - Turned(a) * b);

    public static double Dot(Xyz[] first, Xyz[] second)
    {
        var sum = Xyz.Zero;
        for (var node = 0; node < first.Length; node++)
        {
            sum += first[node] * second[node];
        }

        return Vector256.Sum(sum);
    }

    /// <summary>result = first + factor × second.</summary>
    public static void AddScaled(Xyz[] first, double factor, Xyz[] second, Xyz[] result)
    {
        for (var node = 0; node < first.Length; node++)
        {
            result[node] = first[node] + factor * second[node];
        }
    }

    /// <summary>The largest component of the differences, from 0 where there are no others.</summary>
    public static double LargestDifference(Xyz[] vectors, Xyz[]? others = null)
    {
        var most = Xyz.Zero;
        for (var node = 0; node < vectors.Length; node++)
        {
            most = Vector256.MaxNative(most, Vector256.Abs(others is null ? vectors[node] : vectors[node] - others[node]));
        }

        return Math.Max(most[0], Math.Max(most[1], most[2]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Xyz Turned(Xyz a) => Vector256.Shuffle(a, Vector256.Create(1L, 2, 0, 3));
}
