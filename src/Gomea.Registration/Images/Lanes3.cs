using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Imaging;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Images;

/// <summary>A point or a direction in each vector lane.</summary>
internal readonly record struct Lanes3(Vector<float> X, Vector<float> Y, Vector<float> Z);

/// <summary>An affine map in single precision, for a point in each lane.</summary>
internal readonly struct LaneMap(in AffineMap map)
{
    private readonly Vector3 x = Narrow(map.Linear.X);
    private readonly Vector3 y = Narrow(map.Linear.Y);
    private readonly Vector3 z = Narrow(map.Linear.Z);
    private readonly Vector3 shift = Narrow(map.Shift);

    public static Vector3 Narrow(Vector3D vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes3 Apply(in Lanes3 point) => new(
        point.X * x.X + point.Y * y.X + point.Z * z.X + new Vector<float>(shift.X),
        point.X * x.Y + point.Y * y.Y + point.Z * z.Y + new Vector<float>(shift.Y),
        point.X * x.Z + point.Y * y.Z + point.Z * z.Z + new Vector<float>(shift.Z));

    /// <summary>The gradient of a function before the map, given its gradient after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes3 PullBack(in Lanes3 gradient) => new(
        gradient.X * x.X + gradient.Y * x.Y + gradient.Z * x.Z,
        gradient.X * y.X + gradient.Y * y.Y + gradient.Z * y.Z,
        gradient.X * z.X + gradient.Y * z.Y + gradient.Z * z.Z);
}
