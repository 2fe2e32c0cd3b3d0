using Gomea.Imaging;

namespace Gomea.Registration.Meshes;

/// <summary>
/// The topology that both meshes share, and their shape at rest. A <em>core</em> of equal cells covers the region to
/// register. One layer of thick cells, the <em>shell</em>, ties it to an outer boundary that never moves: the core's edge
/// is then nearly free, and yet a mesh without a folded simplex is a one-to-one map of all space.
/// </summary>
/// <remarks>
/// Each cell is cut into two triangles or six tetrahedra around the diagonal from its even to its odd corner. Neighbouring
/// cells mirror each other, which favours no direction, and halving the cells cuts each simplex into smaller ones.
/// </remarks>
internal sealed class Lattice
{
    private static readonly int[][] PlanePaths = [[0, 1], [1, 0]];
    private static readonly int[][] SpacePaths = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

    private readonly int[] cells;
    private readonly int[] corners;
    private readonly double[] inverseRestDeterminants;

    /// <param name="cells">The core's cells along each of two or three axes.</param>
    public Lattice(Box core, int[] cells)
    {
        (Core, this.cells) = (core, cells);
        CellMm = Vector3D.From([.. cells.Select((count, axis) => core.Extent[axis] / count)]);
        Rest = [.. Indices(-1, 1).Select(RestPosition)];

        var paths = Dimension == 2 ? PlanePaths : SpacePaths;
        SimplicesPerCell = paths.Length;
        CoreSimplexCount = cells.Aggregate(SimplicesPerCell, (product, count) => product * count);
        corners = [.. Indices(-1, 0).OrderBy(cell => !IsCoreCell(cell)).SelectMany(cell => paths.SelectMany(path => Walk(cell, path)))];
        inverseRestDeterminants = new double[SimplexCount];
        for (var simplex = 0; simplex < SimplexCount; simplex++)
        {
            Simplex.Gather(Rest, VerticesOf(simplex), out var rest);
            inverseRestDeterminants[simplex] = 1 / Simplex.Determinant(rest);
        }
    }

    public Box Core { get; }

    public int Dimension => cells.Length;

    public int CornerCount => cells.Length + 1;

    public IReadOnlyList<int> Cells => cells;

    public Vector3D CellMm { get; }

    /// <summary>The vertices at rest, those of the outer boundary too, with x varying fastest.</summary>
    public Vector3D[] Rest { get; }

    public int SimplexCount => corners.Length / CornerCount;

    /// <summary>The core's simplices come first.</summary>
    public int CoreSimplexCount { get; }

    /// <summary>Core simplices whose numbers differ by a multiple of this have the same edge lengths at rest.</summary>
    public int SimplicesPerCell { get; }

    public ReadOnlySpan<int> VerticesOf(int simplex) => corners.AsSpan(simplex * CornerCount, CornerCount);

    /// <summary>The signed volume of a simplex over its volume at rest.</summary>
    public double VolumeRatio(int simplex, in Corners position) => Simplex.Determinant(position) * inverseRestDeterminants[simplex];

    public double InverseRestDeterminant(int simplex) => inverseRestDeterminants[simplex];

    /// <summary>Whether a vertex may move along an axis. The fixed mesh's core keeps covering the same box.</summary>
    public bool IsFree(Side side, int vertex, int axis) =>
        axis < Dimension && IsCoreVertex(vertex) && (side == Side.Moving || (IndexOf(vertex, axis) is var index && index > 0 && index < cells[axis]));

    public bool IsCoreVertex(int vertex)
    {
        for (var axis = 0; axis < Dimension; axis++)
        {
            if ((uint)IndexOf(vertex, axis) > cells[axis])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A vertex's place along an axis: 0 to the number of cells in the core, and one beyond on the outer boundary.</summary>
    public int IndexOf(int vertex, int axis)
    {
        for (var before = 0; before < axis; before++)
        {
            vertex /= cells[before] + 3;
        }

        return vertex % (cells[axis] + 3) - 1;
    }

    public Lattice Halved() => new(Core, [.. cells.Select(count => 2 * count)]);

    /// <summary>The ends of the edge that a core vertex of the <see cref="Halved"/> lattice bisects. They may coincide.</summary>
    public (int Even, int Odd) ParentsOf(Lattice halved, int vertex)
    {
        Span<int> even = stackalloc int[Dimension], odd = stackalloc int[Dimension];
        for (var axis = 0; axis < Dimension; axis++)
        {
            var index = halved.IndexOf(vertex, axis);
            var (low, high) = (index / 2, (index + 1) / 2);
            (even[axis], odd[axis]) = low % 2 == 0 ? (low, high) : (high, low);
        }

        return (VertexAt(even), VertexAt(odd));
    }

    private int VertexAt(ReadOnlySpan<int> index)
    {
        var vertex = 0;
        for (var axis = Dimension - 1; axis >= 0; axis--)
        {
            vertex = vertex * (cells[axis] + 3) + index[axis] + 1;
        }

        return vertex;
    }

    private bool IsCoreCell(int[] cell) => cell.Zip(cells).All(pair => pair.First >= 0 && pair.First < pair.Second);

    private IEnumerable<int[]> Indices(int first, int beyondCells)
    {
        IEnumerable<int> Along(int axis) => axis < Dimension ? Enumerable.Range(first, cells[axis] + beyondCells - first + 1) : [0];
        return from z in Along(2) from y in Along(1) from x in Along(0) select Dimension == 2 ? new[] { x, y } : [x, y, z];
    }

    private Vector3D RestPosition(int[] index)
    {
        var shellMm = Core.LongestSide / 2;
        double Along(int axis) => axis >= Dimension ? 0
            : index[axis] < 0 ? Core.Low[axis] - shellMm
            : index[axis] > cells[axis] ? Core.High[axis] + shellMm
            : Core.Low[axis] + index[axis] * CellMm[axis];
        return new Vector3D(Along(0), Along(1), Along(2));
    }

    // From the cell's even corner to its odd one, an axis at a time.
    private int[] Walk(int[] cell, int[] path)
    {
        Span<int> index = stackalloc int[Dimension];
        for (var axis = 0; axis < Dimension; axis++)
        {
            index[axis] = cell[axis] + (cell[axis] & 1);
        }

        var vertices = new int[CornerCount];
        vertices[0] = VertexAt(index);
        for (var step = 0; step < Dimension; step++)
        {
            index[path[step]] = cell[path[step]] + 1 - (cell[path[step]] & 1);
            vertices[step + 1] = VertexAt(index);
        }

        return vertices;
    }
}
