using Gomea.Compute;
using Gomea.Imaging;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using ILGPU;

namespace Gomea.Registration.Devices;

/// <summary>A point or a step in single precision, which is enough to find a place in an image.</summary>
internal readonly record struct Float3(float X, float Y, float Z)
{
    public static Float3 Of(Vector3D vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

    public Float3 Plus(Float3 step, float times) => new(X + step.X * times, Y + step.Y * times, Z + step.Z * times);
}

/// <summary>The map from a simplex's barycentric coordinates to an image's voxel indices.</summary>
internal readonly struct VoxelFrame(AffineMap map)
{
    private readonly Float3 x = Float3.Of(map.Linear.X), y = Float3.Of(map.Linear.Y), z = Float3.Of(map.Linear.Z), origin = Float3.Of(map.Shift);

    public Float3 Apply(Float3 barycentric) => origin.Plus(x, barycentric.X).Plus(y, barycentric.Y).Plus(z, barycentric.Z);
}

/// <summary>A <see cref="PlacedVolume"/> on a device. An absent one is 1 everywhere.</summary>
internal readonly struct DeviceImage(ArrayView<ushort> values, AffineMap toIndex, int sizeX, int sizeY, int sizeZ, int sliceStep)
{
    public bool IsAbsent => sizeX == 0;

    public static DeviceImage Upload(PlacedVolume? image, DeviceSession session, object owner) => image?.Volume.Grid is { } grid
        ? new(session.Upload(owner, image.Volume.Values), image.MeshToIndex, grid.SizeX, grid.SizeY, grid.SizeZ, grid.SizeX * grid.SizeY)
        : new(session.Allocate<ushort>(owner, 0), default, 0, 0, 0, 0);

    public VoxelFrame Frame(AffineMap simplex) => new(simplex.Then(toIndex));

    public float Sample(VoxelFrame frame, Float3 barycentric)
    {
        if (IsAbsent)
        {
            return 1;
        }

        var index = frame.Apply(barycentric);
        float x = Within(index.X, sizeX), y = Within(index.Y, sizeY), z = Within(index.Z, sizeZ);
        var offset = (int)x + (int)y * sizeX + (int)z * sliceStep;
        var front = InSlice(offset, x - (int)x, y - (int)y);
        return (sizeZ == 1 ? front : Lerp(front, InSlice(offset + sliceStep, x - (int)x, y - (int)y), z - (int)z)) * IntensityVolume.Unit;
    }

    private static float Within(float at, int size) => float.IsNaN(at) ? 0f : MathF.Min(MathF.Max(at, 0), size - 1);

    private static float Lerp(float from, float to, float share) => from + (to - from) * share;

    private float InSlice(int offset, float across, float down) =>
        Lerp(Lerp(At(offset), At(offset + 1), across), Lerp(At(offset + sizeX), At(offset + sizeX + 1), across), down);

    // The mask keeps a backend that widens with the sign from turning the upper half of the range negative.
    private float At(int offset) => values[offset] & ushort.MaxValue;
}
