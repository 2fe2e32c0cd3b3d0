using Gomea.Compute;
using Gomea.Compute.Kernels;
using Gomea.Imaging;
using Gomea.Registration.Meshes;
using ILGPU;

namespace Gomea.Registration.Devices;

/// <summary>
/// A lattice and its <see cref="MeshVariables"/> on a device. There a simplex is its map from barycentric coordinates: the
/// edges from its first corner, and that corner. A triangle's third edge is the unit step in z.
/// </summary>
/// <param name="hooke">The elasticity constants of the edges of one cell's simplices.</param>
internal readonly struct DeviceMesh(
    ArrayView<int> corners, ArrayView<int> variables, ArrayView<Vector3D> rest, ArrayView<double> inverseRestDeterminants, ArrayView<double> hooke,
    AffineMap movingToMesh, int cornerCount, int simplicesPerCell)
{
    public static DeviceMesh Upload(RegistrationProblem problem, DeviceSession session, object owner)
    {
        var lattice = problem.Level.Lattice;
        var simplices = Enumerable.Range(0, lattice.SimplexCount);
        return new(
            session.Upload<int>(owner, [.. simplices.SelectMany(simplex => lattice.VerticesOf(simplex).ToArray())]),
            session.Upload(owner, problem.Variables.ByCoordinate),
            session.Upload<Vector3D>(owner, lattice.Rest),
            session.Upload<double>(owner, [.. simplices.Select(lattice.InverseRestDeterminant)]),
            session.Upload<double>(owner, [.. simplices.Take(lattice.SimplicesPerCell).SelectMany(simplex => problem.Level.Hooke.ConstantsOf(simplex).ToArray())]),
            problem.MovingToMesh,
            lattice.CornerCount,
            lattice.SimplicesPerCell);
    }

    public AffineMap Gather(int simplex, Side side, Column x)
    {
        var first = simplex * cornerCount;
        var origin = Vertex(corners[first], side, x);
        var third = cornerCount == 4 ? Vertex(corners[first + 3], side, x) - origin : new Vector3D(0, 0, 1);
        return new AffineMap(new Matrix3D(Vertex(corners[first + 1], side, x) - origin, Vertex(corners[first + 2], side, x) - origin, third), origin);
    }

    public double VolumeRatio(int simplex, AffineMap shape) => shape.Linear.Determinant * inverseRestDeterminants[simplex];

    /// <summary>With the edges in the order of <see cref="Objectives.Hooke"/>.</summary>
    public double Energy(int simplex, Matrix3D inFixed, Matrix3D inMoving)
    {
        var first = simplex % simplicesPerCell * (cornerCount == 4 ? 6 : 3);
        var energy = Strain(first, inFixed.X, inMoving.X) + Strain(first + 1, inFixed.Y, inMoving.Y) + Strain(first + 2, inFixed.Y - inFixed.X, inMoving.Y - inMoving.X);
        return cornerCount == 3 ? energy : energy + Strain(first + 3, inFixed.Z, inMoving.Z)
            + Strain(first + 4, inFixed.Z - inFixed.X, inMoving.Z - inMoving.X) + Strain(first + 5, inFixed.Z - inFixed.Y, inMoving.Z - inMoving.Y);
    }

    private double Strain(int edge, Vector3D inFixed, Vector3D inMoving) => hooke[edge] * KernelMath.Square(inMoving.Length - inFixed.Length);

    private Vector3D Vertex(int vertex, Side side, Column x)
    {
        var (at, own) = (rest[vertex], vertex * MeshVariables.PerVertex);
        return side == Side.Fixed ? new Vector3D(ValueOr(at.X, own, x), ValueOr(at.Y, own + 1, x), ValueOr(at.Z, own + 2, x))
            : variables[own + 3] == MeshVariables.Pinned ? at
            : movingToMesh.Apply(new Vector3D(x[variables[own + 3]], x[variables[own + 4]], ValueOr(0, own + 5, x)));
    }

    private double ValueOr(double pinned, int coordinate, Column x) => variables[coordinate] == MeshVariables.Pinned ? pinned : x[variables[coordinate]];
}
