using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Search;

/// <summary>A 3 × 3 block of a sparse matrix, by its columns. Vectors have an unused fourth part, so that one instruction loads them.</summary>
internal readonly record struct Block(Vector4 X, Vector4 Y, Vector4 Z)
{
    public static Block Identity => new(Vector4.UnitX, Vector4.UnitY, Vector4.UnitZ);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator +(in Block a, in Block b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator *(in Block block, float factor) => new(block.X * factor, block.Y * factor, block.Z * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 operator *(in Block block, Vector4 vector) => block.X * vector.X + block.Y * vector.Y + block.Z * vector.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Narrow(Vector3D vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z, 0);

    /// <summary>a · bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block Outer(Vector4 a, Vector4 b) => new(a * b.X, a * b.Y, a * b.Z);
}

/// <summary>Which vertices share a simplex: the layout of a sparse matrix with a block for each such pair.</summary>
internal sealed class MeshSparsity
{
    private readonly int[] places;

    public MeshSparsity(Lattice lattice)
    {
        Lattice = lattice;
        Bending = new Bending(lattice);
        var simplices = IndexSets.From(Enumerable.Range(0, lattice.SimplexCount).Select(simplex => lattice.VerticesOf(simplex).ToArray()));
        Neighbours = IndexSets.From(simplices.Invert(lattice.Rest.Length).ToArrays()
            .Select(around => around.SelectMany(simplex => simplices[simplex].ToArray()).Distinct().Order()));
        places = new int[lattice.SimplexCount * 16];
        for (var simplex = 0; simplex < lattice.SimplexCount; simplex++)
        {
            var vertices = simplices[simplex];
            for (var pair = 0; pair < vertices.Length * vertices.Length; pair++)
            {
                var (row, column) = Math.DivRem(pair, vertices.Length);
                places[simplex * 16 + row * 4 + column] = PlaceOf(vertices[row], vertices[column]);
            }
        }
    }

    public Lattice Lattice { get; }

    public Bending Bending { get; }

    /// <summary>For each vertex, itself and its neighbours.</summary>
    public IndexSets Neighbours { get; }

    public int PlaceOf(int vertex, int neighbour) => Neighbours.Starts[vertex] + Neighbours[vertex].IndexOf(neighbour);

    public int PlaceOf(int simplex, int row, int column) => places[simplex * 16 + row * 4 + column];
}

/// <summary>The gradient and the Gauss-Newton matrix of a cost by the vertices of one mesh.</summary>
internal sealed class NormalEquations(MeshSparsity sparsity)
{
    private const float Damping = 1e-3f;
    private const double Tolerance = 0.03;
    private const int MostIterations = 30;

    private readonly Block[] blocks = new Block[sparsity.Neighbours.Items.Length];
    private readonly Vector4[] gradient = new Vector4[sparsity.Lattice.Rest.Length];
    private float bendingWeight;

    public Bending Bending => sparsity.Bending;

    /// <summary>Starts anew with the bending energy alone. It couples vertices that share no simplex, so it has no blocks.</summary>
    public void Reset(Vector4[] displacement, double bending)
    {
        Array.Clear(blocks);
        Array.Clear(gradient);
        bendingWeight = (float)bending;
        Bending.AddGradient(displacement, bendingWeight, gradient);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddGradient(int vertex, Vector4 term) => gradient[vertex] += term;

    /// <summary>Adds to the block of two corners of a simplex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddBlock(int simplex, int row, int column, in Block term) => blocks[sparsity.PlaceOf(simplex, row, column)] += term;

    /// <summary>The Gauss-Newton step for the free coordinates, by conjugate gradients with a block-Jacobi preconditioner.</summary>
    public Vector4[] SolveStep(Side side)
    {
        var preconditioner = DampAndInvertDiagonal(side);
        var count = gradient.Length;
        Vector4[] step = new Vector4[count], direction = new Vector4[count], product = new Vector4[count], scaled = new Vector4[count];
        var residual = Array.ConvertAll(gradient, term => -term);
        double first = 0, previous = 0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var size = Precondition(preconditioner, residual, scaled);
            first = iteration == 0 ? size : first;
            if (!(size > Tolerance * Tolerance * first))
            {
                break;
            }

            var carried = iteration == 0 ? 0 : (float)(size / previous);
            for (var vertex = 0; vertex < count; vertex++)
            {
                direction[vertex] = scaled[vertex] + direction[vertex] * carried;
            }

            var length = (float)(size / Multiply(direction, product));
            for (var vertex = 0; vertex < count && float.IsFinite(length); vertex++)
            {
                step[vertex] += direction[vertex] * length;
                residual[vertex] -= product[vertex] * length;
            }

            previous = size;
        }

        return step;
    }

    private static double Precondition(Block[] preconditioner, Vector4[] residual, Vector4[] scaled)
    {
        var size = 0.0;
        for (var vertex = 0; vertex < residual.Length; vertex++)
        {
            scaled[vertex] = preconditioner[vertex] * residual[vertex];
            size += Vector4.Dot(scaled[vertex], residual[vertex]);
        }

        return size;
    }

    // Returns vectorᵀ · matrix · vector.
    private double Multiply(Vector4[] vector, Vector4[] product)
    {
        var (starts, neighbours) = (sparsity.Neighbours.Starts, sparsity.Neighbours.Items);
        var form = 0.0;
        Array.Clear(product);
        Bending.AddGradient(vector, bendingWeight, product);
        for (var vertex = 0; vertex < vector.Length; vertex++)
        {
            var (sum, end) = (product[vertex], vector[vertex] == Vector4.Zero ? 0 : starts[vertex + 1]);
            for (var place = starts[vertex]; place < end; place++)
            {
                sum += blocks[place] * vector[neighbours[place]];
            }

            product[vertex] = sum;
            form += Vector4.Dot(sum, vector[vertex]);
        }

        return form;
    }

    // The inverse has zero rows and columns for the coordinates that may not move, which keeps them out of every step.
    private Block[] DampAndInvertDiagonal(Side side)
    {
        var inverses = new Block[gradient.Length];
        for (var vertex = 0; vertex < inverses.Length; vertex++)
        {
            double Free(int axis) => sparsity.Lattice.IsFree(side, vertex, axis) ? 1 : 0;
            ref var diagonal = ref blocks[sparsity.PlaceOf(vertex, vertex)];
            var trace = diagonal.X.X + diagonal.Y.Y + diagonal.Z.Z;
            if (!(trace > 1e-30f))
            {
                continue;
            }

            diagonal += Block.Identity * (Damping * trace);
            var whole = diagonal + Block.Identity * (bendingWeight * Bending.Diagonal[vertex]);
            var (free, identity) = (new Vector3D(Free(0), Free(1), Free(2)), Matrix3D.Identity);
            Vector3D Column(Vector4 column, int axis) =>
                free[axis] == 0 ? identity.Column(axis) : new Vector3D(column.X * free.X, column.Y * free.Y, column.Z * free.Z);
            var inverse = new Matrix3D(Column(whole.X, 0), Column(whole.Y, 1), Column(whole.Z, 2)).Inverse().ScaleColumns(free);
            inverses[vertex] = new Block(Block.Narrow(inverse.X), Block.Narrow(inverse.Y), Block.Narrow(inverse.Z));
        }

        return inverses;
    }
}
