using Gomea.Imaging;

namespace Gomea.Registration.Phantom.Mechanics;

/// <summary>A place in a lattice. They sort layer by layer, which keeps neighbours' numbers close.</summary>
internal readonly record struct Cell(int X, int Y, int Z)
{
    public static IEnumerable<Cell> Around(int reach) =>
        from z in Enumerable.Range(-reach, 2 * reach + 1) from y in Enumerable.Range(-reach, 2 * reach + 1) from x in Enumerable.Range(-reach, 2 * reach + 1) select new Cell(x, y, z);

    public static Cell Holding(Vector3D point, double side) => new((int)Math.Floor(point.X / side), (int)Math.Floor(point.Y / side), (int)Math.Floor(point.Z / side));

    public static Cell operator +(Cell a, Cell b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public Vector3D ToVector() => new(X, Y, Z);
}

/// <summary>Cubes of a lattice, each cut into six tetrahedra around its diagonal. Each part that is added gets nodes of its own.</summary>
internal sealed class CubeMesh(double sideMm)
{
    private static readonly Cell[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
    private static readonly int[][] Paths = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [2, 1, 0], [1, 0, 2]];

    private readonly Dictionary<(int Part, Cell Cube), int> firstTetrahedra = [];

    public double SideMm => sideMm;

    public Vector3D[] Nodes { get; private set; } = [];

    public List<(Corners Corners, int Part, Cell Cube)> Tetrahedra { get; } = [];

    public void Add(int part, IEnumerable<Cell> cubes)
    {
        static IEnumerable<Cell> InLayers(IEnumerable<Cell> cells) => cells.Distinct().OrderBy(cell => (cell.Z, cell.Y, cell.X));
        var sorted = InLayers(cubes).ToArray();
        var places = InLayers(sorted.SelectMany(cube => Paths.SelectMany(path => Walk(cube, path)))).ToArray();
        var numbers = places.Index().ToDictionary(each => each.Item, each => Nodes.Length + each.Index);
        Nodes = [.. Nodes, .. places.Select(place => place.ToVector() * sideMm)];
        foreach (var cube in sorted)
        {
            firstTetrahedra[(part, cube)] = Tetrahedra.Count;
            foreach (var (index, path) in Paths.Index())
            {
                var nodes = Array.ConvertAll(Walk(cube, path), place => numbers[place]);
                Tetrahedra.Add((index < 3 ? new(nodes[0], nodes[1], nodes[2], nodes[3]) : new(nodes[0], nodes[2], nodes[1], nodes[3]), part, cube));
            }
        }
    }

    /// <summary>The first of a cube's six tetrahedra.</summary>
    public int FirstIn(int part, Cell cube) => firstTetrahedra[(part, cube)];

    /// <summary>Which of a cube's six tetrahedra holds a point, given from the cube's lowest corner.</summary>
    public static int Sixth(Vector3D inside) => inside.X >= inside.Y
        ? inside.Y >= inside.Z ? 0 : inside.X >= inside.Z ? 3 : 2
        : inside.X >= inside.Z ? 5 : inside.Y >= inside.Z ? 1 : 4;

    /// <summary>A point of a part as a mix of nodes.</summary>
    public NodeMix Locate(int part, Vector3D point)
    {
        var cube = Cell.Holding(point, sideMm);
        var corners = Tetrahedra[FirstIn(part, cube) + Sixth(point / sideMm - cube.ToVector())].Corners;
        var (b, c, d) = corners.Edges(Nodes).Inverse() * (point - Nodes[corners.A]);
        return new NodeMix(corners.ToArray(), [1 - b - c - d, b, c, d]);
    }

    private static Cell[] Walk(Cell cube, int[] path) => [cube, cube + Axes[path[0]], cube + Axes[path[0]] + Axes[path[1]], cube + new Cell(1, 1, 1)];
}
