using System.Numerics;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Search;

/// <summary>The mean squared second derivative, along the axes, of a displacement of the core's vertices.</summary>
internal sealed class Bending
{
    private readonly (int Before, int Vertex, int After, float Weight)[] stencils;

    public Bending(Lattice lattice)
    {
        var (stride, list) = (1, new List<(int, int, int, float)>());
        var cellCount = lattice.CoreSimplexCount / lattice.SimplicesPerCell;
        for (var axis = 0; axis < lattice.Dimension; axis++)
        {
            var weight = (float)(Math.Pow(lattice.CellMm[axis], -4) / cellCount);
            list.AddRange(Enumerable.Range(0, lattice.Rest.Length).Where(vertex => lattice.IsFree(Side.Fixed, vertex, axis))
                .Select(vertex => (vertex - stride, vertex, vertex + stride, weight)));
            stride *= lattice.Cells[axis] + 3;
        }

        stencils = [.. list];
        Diagonal = new float[lattice.Rest.Length];
        foreach (var (before, vertex, after, weight) in stencils)
        {
            Diagonal[before] += 2 * weight;
            Diagonal[vertex] += 8 * weight;
            Diagonal[after] += 2 * weight;
        }
    }

    /// <summary>The diagonal of the energy's second derivative.</summary>
    public float[] Diagonal { get; }

    public double Energy(Vector4[] displacement)
    {
        var energy = 0.0;
        foreach (var (before, vertex, after, weight) in stencils)
        {
            energy += weight * (displacement[before] + displacement[after] - 2 * displacement[vertex]).LengthSquared();
        }

        return energy;
    }

    /// <summary>Adds a multiple of the energy's gradient, which is also its second derivative times the displacement.</summary>
    public void AddGradient(Vector4[] displacement, float factor, Vector4[] gradient)
    {
        foreach (var (before, vertex, after, weight) in stencils)
        {
            var force = (displacement[before] + displacement[after] - 2 * displacement[vertex]) * (2 * factor * weight);
            gradient[before] += force;
            gradient[after] += force;
            gradient[vertex] -= 2 * force;
        }
    }
}
