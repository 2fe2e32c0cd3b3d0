using System.Runtime.CompilerServices;
using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Meshes;

namespace Gomea.Registration;

/// <summary>
/// The coordinates that may change, as the variables of a solution: vertex after vertex, those in the fixed mesh (in mesh
/// space) and then those in the moving mesh (in the moving image's world, so that they hold the pre-alignment too).
/// </summary>
internal sealed class MeshVariables
{
    public const int Pinned = -1;
    public const int PerVertex = 6;

    // For each vertex, the variable of each axis in the fixed mesh and then in the moving mesh.
    private readonly int[] variables;
    private readonly int[] coordinates;

    public MeshVariables(Lattice lattice, MeshKind kind)
    {
        Lattice = lattice;
        variables = new int[lattice.Rest.Length * PerVertex];
        Array.Fill(variables, Pinned);
        coordinates = [.. Enumerable.Range(0, variables.Length).Where(coordinate =>
            Split(coordinate) is var (vertex, side, axis) && lattice.IsFree(side, vertex, axis) && (kind == MeshKind.Dual || side == Side.Moving))];
        for (var variable = 0; variable < coordinates.Length; variable++)
        {
            variables[coordinates[variable]] = variable;
        }
    }

    public Lattice Lattice { get; }

    public ReadOnlySpan<int> ByCoordinate => variables;

    public int Count => coordinates.Length;

    /// <summary>For each simplex, the variables that it reads.</summary>
    public IndexSets BySimplex => field ??= IndexSets.From(
        Enumerable.Range(0, Lattice.SimplexCount).Select(simplex => Lattice.VerticesOf(simplex).ToArray().SelectMany(Of)));

    public int VertexOf(int variable) => coordinates[variable] / PerVertex;

    /// <summary>The variables of a vertex and its twin.</summary>
    public IEnumerable<int> Of(int vertex) => variables.Skip(vertex * PerVertex).Take(PerVertex).Where(variable => variable != Pinned);

    /// <summary>Such as <c>moving_3_0_y</c>: the mesh, the vertex's place in the core, and the axis.</summary>
    public string NameOf(int variable)
    {
        var (vertex, side, axis) = Split(coordinates[variable]);
        var place = string.Join('_', Enumerable.Range(0, Lattice.Dimension).Select(along => Lattice.IndexOf(vertex, along)));
        return $"{(side == Side.Fixed ? "fixed" : "moving")}_{place}_{"xyz"[axis]}";
    }

    public double[] Encode(DualMesh mesh, AffineMap meshToMoving) => Array.ConvertAll(coordinates, coordinate =>
        Split(coordinate) is var (vertex, side, axis) && side == Side.Fixed ? mesh.Fixed[vertex][axis] : meshToMoving.Apply(mesh.Moving[vertex])[axis]);

    public DualMesh Decode(double[] values, AffineMap meshToMoving)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Count);
        var (mesh, movingToMesh) = (new DualMesh(Lattice, [.. Lattice.Rest], [.. Lattice.Rest]), meshToMoving.Inverse());
        for (var vertex = 0; vertex < Lattice.Rest.Length; vertex++)
        {
            Read(vertex, values, 1, movingToMesh, out mesh.Fixed[vertex], out mesh.Moving[vertex]);
        }

        return mesh;
    }

    /// <summary>The corners of a simplex and its twin, from values that lie <paramref name="stride"/> apart.</summary>
    public void Gather(int simplex, ReadOnlySpan<double> values, int stride, in AffineMap movingToMesh, out Corners inFixed, out Corners inMoving)
    {
        Unsafe.SkipInit(out inFixed);
        Unsafe.SkipInit(out inMoving);
        var vertices = Lattice.VerticesOf(simplex);
        for (var corner = 0; corner < vertices.Length; corner++)
        {
            Read(vertices[corner], values, stride, movingToMesh, out inFixed[corner], out inMoving[corner]);
        }

        if (vertices.Length == 3)
        {
            (inFixed[3], inMoving[3]) = (Simplex.Apex(inFixed[0]), Simplex.Apex(inMoving[0]));
        }
    }

    private static (int Vertex, Side Side, int Axis) Split(int coordinate) => (coordinate / PerVertex, (Side)(coordinate / 3 % 2), coordinate % 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ValueOr(double pinned, int variable, ReadOnlySpan<double> values, int stride) => variable == Pinned ? pinned : values[variable * stride];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(int vertex, ReadOnlySpan<double> values, int stride, in AffineMap movingToMesh, out Vector3D inFixed, out Vector3D inMoving)
    {
        var own = variables.AsSpan(vertex * PerVertex, PerVertex);
        var rest = Lattice.Rest[vertex];
        inFixed = new Vector3D(ValueOr(rest.X, own[0], values, stride), ValueOr(rest.Y, own[1], values, stride), ValueOr(rest.Z, own[2], values, stride));
        inMoving = own[3] == Pinned ? rest : movingToMesh.Apply(new Vector3D(values[own[3] * stride], values[own[4] * stride], ValueOr(0, own[5], values, stride)));
    }
}
