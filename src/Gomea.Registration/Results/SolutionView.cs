using Gomea.Imaging;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Results;

/// <summary>Four images on one slice of the fixed image's grid, row after row. NaN is outside the moving image.</summary>
/// <param name="Grid">The slice's size (X columns, Y rows), its pixel spacing and its directions in the patient.</param>
/// <param name="Moving">The moving image after pre-alignment alone, which is where the moving mesh lies.</param>
/// <param name="Warped">The moving image pulled back through the whole solution.</param>
/// <param name="Jacobian">The determinant of the map from fixed to moving.</param>
internal sealed record SliceImages(ImageGrid Grid, float[] Fixed, float[] Moving, float[] Warped, float[] Jacobian);

/// <summary>
/// What a viewer shows of one solution. Drawings are in the pixels of a slice, with whole numbers at pixel centres.
/// Any number of threads may use it.
/// </summary>
internal sealed class SolutionView
{
    private readonly RegistrationInput input;
    private readonly Validation truth;
    private readonly AffineMap movingToFixed;
    private readonly Lazy<Accuracy> accuracy;

    public SolutionView(RegistrationInput input, RegistrationModel model, Validation truth, double[] variables)
    {
        (this.input, this.truth) = (input, truth);
        movingToFixed = model.MeshToMoving.Inverse().Then(model.Plan.MeshToWorld);
        Map = model.MapOf(variables);
        FoldedSimplices = model.MeshOf(variables).CountFolded();
        accuracy = new(() => truth.Measure(Map, FixedGrid, input.FixedMask));
    }

    public ImageGrid FixedGrid => input.Fixed.Grid;

    /// <summary>From the fixed image's world to the moving image's.</summary>
    public SpaceMap Map { get; }

    public int FoldedSimplices { get; }

    /// <summary>TRE with each landmark, Dice, the contour error and the folded voxels. The first call passes over the whole image.</summary>
    public Accuracy Accuracy => accuracy.Value;

    public SliceImages Images(SlicePlane plane)
    {
        var (alignedMm, targetsMm, jacobians) = MapPixels(plane);
        return new SliceImages(
            plane.In(FixedGrid), plane.Cut(input.Fixed),
            Warping.Sample(input.Moving, alignedMm, Interpolation.Linear), Warping.Sample(input.Moving, targetsMm, Interpolation.Linear), jacobians);
    }

    /// <summary>The borders of the validation's labels on each of the three images: x1, y1, x2, y2 for each piece. Empty without labels.</summary>
    public (float[] Fixed, float[] Moving, float[] Warped) LabelLines(SlicePlane plane)
    {
        if (truth.Labels is not var (inFixed, inMoving))
        {
            return ([], [], []);
        }

        var (alignedMm, targetsMm, _) = MapPixels(plane);
        float[] Of(VoxelImage labels, Vector3D[] pointsMm) => Borders(Array.ConvertAll(pointsMm, labels.NearestTo), plane.In(FixedGrid).SizeX);
        return (Of(inFixed, plane.CentresMm(FixedGrid)), Of(inMoving, alignedMm), Of(inMoving, targetsMm));
    }

    /// <summary>Where points of one image's world appear: the column, the row, and how many slices each lies off the plane.</summary>
    public Vector3D[] Locate(Side side, IEnumerable<Vector3D> pointsMm, SlicePlane plane) => [.. pointsMm.Select(ToPixels(side, plane).Apply)];

    /// <summary>The edges of a triangle mesh, or the lines in which a tetrahedron mesh cuts the slice: x1, y1, x2, y2 for each.</summary>
    public float[] MeshLines(Side side, SlicePlane plane)
    {
        // The cut runs just beside the slice, towards the middle, as vertices often lie exactly on it.
        var beside = new Vector3D(0, 0, 2 * plane.Index < FixedGrid.Size(plane.Axis) - 1 ? 1e-3 : -1e-3);
        var toPixels = ToPixels(side, plane);
        var vertices = Array.ConvertAll(side == Side.Fixed ? Map.FromMm : Map.ToMm, vertexMm => toPixels.Apply(vertexMm) - beside);
        var (lattice, seen, lines) = (Map.Lattice, new HashSet<(int, int, int)>(), new List<float>());
        for (var simplex = 0; simplex < lattice.CoreSimplexCount; simplex++)
        {
            // Neighbours list the vertices of their common face in the same order.
            var corners = lattice.VerticesOf(simplex);
            for (var opposite = 0; opposite < corners.Length; opposite++)
            {
                var face = (A: corners[opposite == 0 ? 1 : 0], B: corners[opposite <= 1 ? 2 : 1], C: corners.Length == 3 ? -1 : corners[opposite <= 2 ? 3 : 2]);
                var line = face.C < 0 ? (vertices[face.A], vertices[face.B]) : Cut(vertices[face.A], vertices[face.B], vertices[face.C]);
                if (line is var (from, to) && seen.Add(face))
                {
                    lines.AddRange([(float)from.X, (float)from.Y, (float)to.X, (float)to.Y]);
                }
            }
        }

        return [.. lines];
    }

    /// <summary>A regular grid on the slice as it lands on <see cref="SliceImages.Moving"/>, seen along the slice's axis: x1, y1, x2, y2 for each piece.</summary>
    public float[] DeformedGrid(SlicePlane plane, double stepMm)
    {
        var grid = plane.In(FixedGrid);
        var pixels = Array.ConvertAll(MapPixels(plane).TargetsMm, ToPixels(Side.Moving, plane).Apply);
        IEnumerable<float> Line(int first, int stride, int count) =>
            from i in Enumerable.Range(0, count - 1)
            from end in new[] { pixels[first + i * stride], pixels[first + (i + 1) * stride] }
            from coordinate in new[] { end.X, end.Y }
            select (float)coordinate;
        IEnumerable<int> Every(int axis) => Enumerable.Range(0, grid.Size(axis)).Where(i => i % Math.Max(1, (int)Math.Round(stepMm / grid.SpacingMm[axis])) == 0);
        return [.. Every(1).SelectMany(row => Line(row * grid.SizeX, 1, grid.SizeX)), .. Every(0).SelectMany(column => Line(column, grid.SizeX, grid.SizeY))];
    }

    private static float[] Borders(float[] labels, int width)
    {
        var lines = new List<float>();
        for (var pixel = 0; pixel < labels.Length; pixel++)
        {
            var (y, x) = Math.DivRem(pixel, width);
            if (x > 0 && labels[pixel] != labels[pixel - 1])
            {
                lines.AddRange([x - 0.5f, y - 0.5f, x - 0.5f, y + 0.5f]);
            }

            if (y > 0 && labels[pixel] != labels[pixel - width])
            {
                lines.AddRange([x - 0.5f, y - 0.5f, x + 0.5f, y - 0.5f]);
            }
        }

        return [.. lines];
    }

    // Where a triangle crosses z = 0.
    private static (Vector3D, Vector3D)? Cut(Vector3D a, Vector3D b, Vector3D c)
    {
        static Vector3D Crossing(Vector3D from, Vector3D to) => from + (to - from) * (from.Z / (from.Z - to.Z));
        var (ab, ac) = (a.Z > 0 != b.Z > 0, a.Z > 0 != c.Z > 0);
        return !ab && !ac ? null : (ab ? Crossing(a, b) : Crossing(b, c), ac ? Crossing(a, c) : Crossing(b, c));
    }

    // Where the pre-alignment alone, and the whole solution, take each pixel.
    private (Vector3D[] AlignedMm, Vector3D[] TargetsMm, float[] Jacobians) MapPixels(SlicePlane plane)
    {
        var grid = plane.In(FixedGrid);
        var (targetsMm, jacobians) = (new Vector3D[grid.VoxelCount], new float[grid.VoxelCount]);
        Map.On(grid).MapSlice(0, targetsMm, jacobians);
        return (Array.ConvertAll(plane.CentresMm(FixedGrid), movingToFixed.Inverse().Apply), targetsMm, jacobians);
    }

    private AffineMap ToPixels(Side side, SlicePlane plane) =>
        (side == Side.Fixed ? AffineMap.Identity : movingToFixed).Then(AffineMap.WorldToIndex(plane.In(FixedGrid)));
}
