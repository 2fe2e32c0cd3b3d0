using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gomea.Imaging;
using Xyz = System.Runtime.Intrinsics.Vector256<double>;

namespace Gomea.Registration.Phantom.Mechanics;

/// <summary>Four nodes, in an order that gives a positive volume.</summary>
internal readonly record struct Corners(int A, int B, int C, int D)
{
    public int[] ToArray() => [A, B, C, D];

    /// <summary>The columns are the edges from the first node.</summary>
    public Matrix3D Edges(Vector3D[] nodes) => new(nodes[B] - nodes[A], nodes[C] - nodes[A], nodes[D] - nodes[A]);
}

/// <summary>
/// A linear tetrahedron of compressible neo-Hookean material, whose energy for each unit of volume is
/// μ/2 (J^(-2/3) I₁ - 3) + K/2 (J - 1)². Below <see cref="Squeezed"/> of its volume, a barrier keeps it from collapsing.
/// </summary>
internal readonly struct Element
{
    private const double Squeezed = 0.3;

    // Its rows are the gradients of the shape functions of B, C and D.
    private readonly Matrix3D inverse;
    private readonly double shear, bulk;

    /// <param name="restEdges">The edges at which it is free of stress.</param>
    /// <param name="youngsModulus">In N/mm², at small strain.</param>
    public Element(Corners corners, in Matrix3D restEdges, double youngsModulus, double poissonsRatio)
    {
        var weighted = youngsModulus * restEdges.Determinant / 6;
        (Corners, inverse, shear, bulk) = (corners, restEdges.Inverse(), weighted / (2 + 2 * poissonsRatio), weighted / (3 - 6 * poissonsRatio));
    }

    public Corners Corners { get; }

    /// <summary>Returns the energy, which is infinite if it is turned inside out, and adds its derivatives to <paramref name="gradient"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AddEnergy(Xyz[] x, Xyz[] gradient)
    {
        var (a, b, c, d) = Corners;
        var origin = x[a];
        Xyz ab = x[b] - origin, ac = x[c] - origin, ad = x[d] - origin;
        Xyz f0 = Mix(ab, ac, ad, inverse.X.X, inverse.X.Y, inverse.X.Z), f1 = Mix(ab, ac, ad, inverse.Y.X, inverse.Y.Y, inverse.Y.Z), f2 = Mix(ab, ac, ad, inverse.Z.X, inverse.Z.Y, inverse.Z.Z);
        Xyz cofactor0 = Spatial.Cross(f1, f2), cofactor1 = Spatial.Cross(f2, f0), cofactor2 = Spatial.Cross(f0, f1);
        double j = Vector256.Sum(f0 * cofactor0), invariant = Vector256.Sum(f0 * f0 + f1 * f1 + f2 * f2);
        if (!(j > 1e-9))
        {
            return double.PositiveInfinity;
        }

        var root = InverseCubeRoot(j);
        var (isochoric, perVolume) = (shear * root * root, root * root * root);
        var excess = j < Squeezed ? Squeezed * perVolume - 1 : 0;
        var pressure = bulk * (j - 1 - 3 * excess * excess * Squeezed * perVolume * perVolume) - isochoric * invariant * perVolume * (1.0 / 3);

        // The columns of the first Piola-Kirchhoff stress, times the volume.
        Xyz p0 = isochoric * f0 + pressure * cofactor0, p1 = isochoric * f1 + pressure * cofactor1, p2 = isochoric * f2 + pressure * cofactor2;
        Xyz atB = Mix(p0, p1, p2, inverse.X.X, inverse.Y.X, inverse.Z.X), atC = Mix(p0, p1, p2, inverse.X.Y, inverse.Y.Y, inverse.Z.Y), atD = Mix(p0, p1, p2, inverse.X.Z, inverse.Y.Z, inverse.Z.Z);
        gradient[a] -= atB + atC + atD;
        gradient[b] += atB;
        gradient[c] += atC;
        gradient[d] += atD;
        return 0.5 * (isochoric * invariant - 3 * shear + bulk * (j - 1) * (j - 1)) + bulk * excess * excess * excess;
    }

    /// <summary>Adds a stiffness that is the same along all axes and in any pose: that of the Laplacian.</summary>
    public void AddStiffness(EnvelopeMatrix matrix)
    {
        var rows = inverse.Transposed();
        ReadOnlySpan<Vector3D> slopes = [-(rows.X + rows.Y + rows.Z), rows.X, rows.Y, rows.Z];
        ReadOnlySpan<int> nodes = [Corners.A, Corners.B, Corners.C, Corners.D];
        for (var i = 0; i < 4; i++)
        {
            for (var k = 0; k <= i; k++)
            {
                matrix.Add(nodes[i], nodes[k], (shear + bulk / 3) * slopes[i].Dot(slopes[k]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Xyz Mix(Xyz first, Xyz second, Xyz third, double a, double b, double c) =>
        Vector256.MultiplyAddEstimate(first, Vector256.Create(a), Vector256.MultiplyAddEstimate(second, Vector256.Create(b), third * c));

    // Newton's method from a guess on the exponent's bits, which is within 4%. It is exact to rounding, and needs no call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double InverseCubeRoot(double value)
    {
        var (root, third) = (BitConverter.Int64BitsToDouble(0x553EF0FF289DD796 - BitConverter.DoubleToInt64Bits(value) / 3), value * (1.0 / 3));
        for (var step = 0; step < 4; step++)
        {
            root *= 4.0 / 3 - third * root * (root * root);
        }

        return root;
    }
}
