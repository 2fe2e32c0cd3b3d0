using Gomea.Experiments.Catalog.Registration;
using Gomea.Imaging;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using Gomea.Registration.Results;

namespace Gomea.Dashboard.Components.Domains.Registration;

[Flags]
internal enum Overlays
{
    None = 0,
    Meshes = 1,
    Grid = 2,
    Landmarks = 4,
    Contours = 8,
}

/// <summary>The scenes of one solution, for three panes: the fixed image, the pre-aligned moving one, and the result on the fixed grid.</summary>
internal sealed class SolutionScenes(RegistrationFiles files, SolutionView view)
{
    private const int GridLinesAcross = 28;
    private const int MostNumberedLandmarks = 40;
    private const double LandmarkReachSlices = 1.5;

    private readonly Lazy<(Vector3D[] Fixed, Vector3D[] Moving, Vector3D[] Warped)> contours = new(() =>
    {
        var groups = ContoursOf(files);
        Vector3D[] inMoving = [.. groups.SelectMany(group => group.Moving)];
        return ([.. groups.SelectMany(group => group.Fixed)], inMoving, view.Map.Inverse.Apply(inMoving));
    });

    /// <summary>The validation's landmarks, and then those that guided the search.</summary>
    public IReadOnlyList<LandmarkRow> Landmarks { get; } = LandmarksOf(files, view);

    public bool HasContours => files.Truth.Labels is not null || ContoursOf(files).Count > 0;

    public int FoldedSimplices => view.FoldedSimplices;

    public SliceScene At(SlicePlane plane, Overlays wanted)
    {
        var images = view.Images(plane);
        List<SliceOverlay> onFixed = [], onMoving = [], onResult = [];
        void Add(SliceOverlay ofFixed, SliceOverlay ofMoving, SliceOverlay ofWarped)
        {
            onFixed.Add(ofFixed);
            onMoving.Add(ofMoving);
            onResult.AddRange([ofFixed, ofWarped]);
        }

        if (wanted.HasFlag(Overlays.Meshes))
        {
            onFixed.Add(Lines("mesh", view.MeshLines(Side.Fixed, plane)));
            onMoving.Add(Lines("mesh", view.MeshLines(Side.Moving, plane)));
        }

        if (wanted.HasFlag(Overlays.Grid))
        {
            var longestMm = Enumerable.Range(0, view.FixedGrid.Dimension).Max(axis => view.FixedGrid.Size(axis) * view.FixedGrid.SpacingMm[axis]);
            onMoving.Add(Lines("grid", view.DeformedGrid(plane, longestMm / GridLinesAcross)));
        }

        if (wanted.HasFlag(Overlays.Contours))
        {
            var (labels, points) = (view.LabelLines(plane), contours.Value);
            SliceOverlay Outline(string colour, float[] lines, Side side, Vector3D[] pointsMm) => Lines(colour,
                [.. lines, .. view.Locate(side, pointsMm, plane).Where(pixel => Math.Abs(pixel.Z) <= 0.5).SelectMany(pixel => Line(pixel, pixel))]);
            Add(Outline("fixed", labels.Fixed, Side.Fixed, points.Fixed), Outline("moving", labels.Moving, Side.Moving, points.Moving), Outline("moving", labels.Warped, Side.Fixed, points.Warped));
        }

        if (wanted.HasFlag(Overlays.Landmarks))
        {
            var inFixed = view.Locate(Side.Fixed, Landmarks.Select(row => row.Error.FixedMm), plane);
            var inMoving = view.Locate(Side.Moving, Landmarks.Select(row => row.Error.MovingMm), plane);
            var warped = view.Locate(Side.Fixed, Landmarks.Select(row => row.WarpedMm), plane);
            Add(Circles("fixed", inFixed), Circles("moving", inMoving), Lines("moving", [.. Near(inFixed).SelectMany(row => Line(inFixed[row], warped[row]))]) with
            {
                Marks = [.. Near(inFixed).Select(row => new SliceMark(warped[row].X, warped[row].Y, "", IsCross: true))],
            });
        }

        var layers = new Dictionary<string, float[]> { ["fixed"] = images.Fixed, ["moving"] = images.Moving, ["warped"] = images.Warped, ["jacobian"] = images.Jacobian };
        return new SliceScene(images.Grid, view.FixedGrid.Dimension == 3, layers, onFixed, onMoving, onResult);
    }

    private static bool IsLandmark(PointGroup group) => group is { Fixed.Count: 1, Moving.Count: 1 };

    private static IReadOnlyList<PointGroup> ContoursOf(RegistrationFiles files) =>
        files.Truth.Contours.Count > 0 || files.Truth.Labels is not null ? files.Truth.Contours : [.. files.Input.Guidance.Where(group => !IsLandmark(group))];

    private static LandmarkRow[] LandmarksOf(RegistrationFiles files, SolutionView view)
    {
        var guides = files.Input.Guidance.Where(IsLandmark).ToList();
        var guidance = new Validation { Landmarks = new([.. guides.Select(group => group.Fixed[0])], [.. guides.Select(group => group.Moving[0])]) };
        LandmarkError[] scored = files.Truth.LandmarkErrors(view.Map), all = [.. scored, .. guidance.LandmarkErrors(view.Map)];
        var warpedMm = view.Map.Inverse.Apply([.. all.Select(error => error.MovingMm)]);
        return [.. all.Select((error, row) => row < scored.Length
            ? new LandmarkRow($"{row + 1}", error, warpedMm[row], Guides: false)
            : new LandmarkRow($"G{row - scored.Length + 1}", error, warpedMm[row], Guides: true))];
    }

    private static SliceOverlay Lines(string colour, float[] lines) => new(colour) { Lines = SliceScene.Bytes(lines) };

    private static float[] Line(Vector3D from, Vector3D to) => [(float)from.X, (float)from.Y, (float)to.X, (float)to.Y];

    private static int[] Near(Vector3D[] pixels) => [.. Enumerable.Range(0, pixels.Length).Where(row => Math.Abs(pixels[row].Z) <= LandmarkReachSlices)];

    private SliceOverlay Circles(string colour, Vector3D[] pixels)
    {
        var near = Near(pixels);
        return new(colour) { Marks = [.. near.Select(row => new SliceMark(pixels[row].X, pixels[row].Y, near.Length <= MostNumberedLandmarks ? Landmarks[row].Name : ""))] };
    }
}

/// <param name="WarpedMm">Where the moving image's landmark lands in the fixed image.</param>
internal sealed record LandmarkRow(string Name, LandmarkError Error, Vector3D WarpedMm, bool Guides);
