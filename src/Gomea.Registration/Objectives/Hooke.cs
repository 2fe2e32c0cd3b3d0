using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>
/// Hooke's law on the edges (dissertation 6.4.1). An edge's elasticity constant is one over its squared length at rest, so
/// the objective is a mean squared strain: it means the same on every mesh and for every voxel size.
/// </summary>
internal sealed class Hooke
{
    private readonly Lattice lattice;
    private readonly double[] constants;
    private readonly int edgeCount;

    public Hooke(Lattice lattice)
    {
        this.lattice = lattice;
        edgeCount = lattice.CornerCount * lattice.Dimension / 2;
        constants = new double[lattice.SimplicesPerCell * edgeCount];
        for (var i = 0; i < constants.Length; i++)
        {
            Simplex.Gather(lattice.Rest, lattice.VerticesOf(i / edgeCount), out var rest);
            var edge = rest[To[i % edgeCount]] - rest[From[i % edgeCount]];
            constants[i] = 1 / (edge.Dot(edge) * edgeCount * lattice.CoreSimplexCount);
        }
    }

    /// <summary>The corner at which each edge starts. A triangle has the first three edges.</summary>
    public static ReadOnlySpan<byte> From => [0, 0, 1, 0, 1, 2];

    public static ReadOnlySpan<byte> To => [1, 2, 2, 3, 3, 3];

    public static double Energy(in Corners inFixed, in Corners inMoving, ReadOnlySpan<double> constants)
    {
        var energy = 0.0;
        for (var edge = 0; edge < constants.Length; edge++)
        {
            var (from, to) = (From[edge], To[edge]);
            var stretch = (inMoving[to] - inMoving[from]).Length - (inFixed[to] - inFixed[from]).Length;
            energy += constants[edge] * stretch * stretch;
        }

        return energy;
    }

    /// <summary>For each edge of a core simplex, its elasticity constant over the number of edges in the mean.</summary>
    public ReadOnlySpan<double> ConstantsOf(int simplex) => constants.AsSpan(simplex % lattice.SimplicesPerCell * edgeCount, edgeCount);
}
