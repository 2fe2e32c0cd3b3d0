using Gomea.Imaging;

namespace Gomea.Brachytherapy.Anatomy;

/// <summary>Coordinates for a stack of parallel planes: x and y in a plane, and z along their normal. For axial planes they are the patient's.</summary>
internal readonly record struct PlaneFrame(Vector3D Right, Vector3D Down, Vector3D Normal)
{
    public static PlaneFrame Axial => Facing(new Vector3D(0, 0, 1));

    public static PlaneFrame Facing(Vector3D normal)
    {
        var largest = Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(normal[axis]));
        normal = normal.Normalized() * Math.Sign(normal[largest]);
        var guide = largest == 0 ? new Vector3D(0, 1, 0) : new Vector3D(1, 0, 0);
        var right = (guide - normal * guide.Dot(normal)).Normalized();
        return new(right, normal.Cross(right), normal);
    }

    public Vector3D ToLocal(Vector3D pointMm) => new(pointMm.Dot(Right), pointMm.Dot(Down), pointMm.Dot(Normal));

    public Vector3D ToPatient(double x, double y, double z) => Right * x + Down * y + Normal * z;
}
