using System.Numerics;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Review;

/// <summary>A rectangle of values in a slice, row after row. Its first and last values lie on the edges of the view.</summary>
internal sealed record SlicePixels(int Columns, int Rows, float[] Values);

/// <param name="Lines">Each as x₀, y₀, x₁, y₁, … in mm. An outline ends on its first point, unless it leaves the view.</param>
internal sealed record SliceContour(string Organ, IReadOnlyList<float[]> Lines);

/// <summary>Where a catheter crosses a slice, with its dwell position that is nearest to the slice.</summary>
internal sealed record SliceCatheter(int Number, double XMm, double YMm, int Dwell);

/// <summary>A dwell position, projected onto a slice.</summary>
internal sealed record SliceDwell(int Dwell, double XMm, double YMm);

internal enum SliceDirection
{
    /// <summary>The planes on which the target was drawn, which are usually axial.</summary>
    Contoured,
    Sagittal,
    Coronal,
}

/// <param name="Lines">Each as x₀, y₀, x₁, y₁, … in mm. A closed line ends on its first point.</param>
internal sealed record Isodose(double PercentOfPrescription, IReadOnlyList<float[]> Lines);

/// <summary>
/// A case cut into parallel planes. In an axial slice x runs to the patient's left and y to the back, so a slice is drawn
/// with y downwards. Safe on several threads.
/// </summary>
internal sealed class CaseSlices
{
    private const double MarginMm = 19;
    private const double MarginAlongMm = 8;
    private const int DosePixels = 144;
    private const int ImagePixels = 384;
    private const int OutlinePixels = 256;
    private const int MostSlices = 400;
    private const double UsualStepMm = 2;

    private readonly PlanningCase planningCase;
    private readonly PlaneFrame frame;

    public CaseSlices(PlanningCase planningCase, SliceDirection direction = SliceDirection.Contoured)
    {
        (this.planningCase, Direction) = (planningCase, direction);
        var target = planningCase.Anatomy.Targets.Concat(planningCase.Anatomy.Organs).FirstOrDefault()?.Parts[0];
        frame = direction switch
        {
            SliceDirection.Sagittal => new PlaneFrame(new(0, 1, 0), new(0, 0, -1), new(1, 0, 0)),
            SliceDirection.Coronal => PlaneFrame.Facing(new(0, 1, 0)),
            _ => target?.Frame ?? PlaneFrame.Axial,
        };
        var drawn = direction == SliceDirection.Contoured ? target : null;
        var outlines = planningCase.Anatomy.Targets.SelectMany(organ => organ.Parts).SelectMany(part => part.Slabs.SelectMany(slab =>
            slab.Section.Polygons.SelectMany(polygon => polygon).Select(corner => part.Frame.ToPatient(corner.X, corner.Y, slab.PlaneMm))));
        var box = Box.Around(planningCase.Plan.Dwells.Select(dwell => dwell.CentreMm).Concat(outlines).Select(frame.ToLocal));
        WidthMm = Math.Max(box.SizeMm.X, box.SizeMm.Y) + 2 * MarginMm;
        (LeftMm, TopMm) = ((box.LowMm.X + box.HighMm.X - WidthMm) / 2, (box.LowMm.Y + box.HighMm.Y - WidthMm) / 2);
        var centreMm = drawn?.Slabs.MaxBy(slab => slab.Section.AreaMm2)!.PlaneMm ?? Math.Round((box.LowMm.Z + box.HighMm.Z) / 2) + 0.0;
        HeightsMm = Heights(drawn?.Slabs.Select(slab => slab.PlaneMm).ToArray() ?? [centreMm], box.LowMm.Z - MarginAlongMm, box.HighMm.Z + MarginAlongMm);
        CentralSlice = Enumerable.Range(0, HeightsMm.Count).MinBy(slice => Math.Abs(HeightsMm[slice] - centreMm));
    }

    public static IReadOnlyList<double> UsualIsodoses { get; } = [50, 80, 100, 150, 200];

    public SliceDirection Direction { get; }

    /// <summary>Each slice's place along the normal, which for axial slices is z.</summary>
    public IReadOnlyList<double> HeightsMm { get; }

    /// <summary>The contoured slice where the target is largest, or else the middle one.</summary>
    public int CentralSlice { get; }

    /// <summary>The patient's axis along which <see cref="HeightsMm"/> run; null for oblique slices.</summary>
    public char? AxisName => Enumerable.Range(0, 3).Where(axis => frame.Normal[axis] > 1 - 1e-6).Select(axis => (char?)"xyz"[axis]).FirstOrDefault();

    /// <summary>The patient's sides at the view's top, right, bottom and left: "ALPR" for an axial slice.</summary>
    public string Sides => string.Concat(new[] { -frame.Down, frame.Right, frame.Down, -frame.Right }.Select(towards =>
        Enumerable.Range(0, 3).MaxBy(each => Math.Abs(towards[each])) is var axis && towards[axis] > 0 ? "LPS"[axis] : "RAI"[axis]));

    public double LeftMm { get; }

    public double TopMm { get; }

    /// <summary>The view is a square, the same for every slice.</summary>
    public double WidthMm { get; }

    public IReadOnlyList<SliceContour> Contours(int slice) => [.. planningCase.Anatomy.Organs
        .Select(organ => new SliceContour(organ.Name, [.. organ.Parts.SelectMany(part => Outlines(part, slice))]))
        .Where(contour => contour.Lines.Count > 0)];

    public IReadOnlyList<SliceCatheter> Catheters(int slice) => [.. planningCase.Plan.Catheters.SelectMany(catheter =>
    {
        Vector3D[] path = [.. catheter.PathMm.Select(point => frame.ToLocal(point) - new Vector3D(0, 0, HeightsMm[slice]))];
        var nearest = catheter.Dwells.MinBy(dwell => Math.Abs(frame.ToLocal(planningCase.Plan.Dwells[dwell].CentreMm).Z - HeightsMm[slice]));
        return path.Zip(path.Skip(1)).Where(ends => ends.First.Z <= 0 != ends.Second.Z <= 0)
            .Select(ends => ends.First + (ends.Second - ends.First) * (ends.First.Z / (ends.First.Z - ends.Second.Z)))
            .Select(crossing => new SliceCatheter(catheter.Number, crossing.X, crossing.Y, nearest));
    })];

    /// <summary>The dwell positions that are nearer to this slice than to any other.</summary>
    public IReadOnlyList<SliceDwell> Dwells(int slice) => [.. planningCase.Plan.Dwells.Select(dwell => frame.ToLocal(dwell.CentreMm)).Index()
        .Where(dwell => Enumerable.Range(0, HeightsMm.Count).MinBy(other => Math.Abs(HeightsMm[other] - dwell.Item.Z)) == slice)
        .Select(dwell => new SliceDwell(dwell.Index, dwell.Item.X, dwell.Item.Y))];

    /// <summary>The image's values, NaN outside it. Null where the case has no images.</summary>
    public SlicePixels? Image(int slice) => planningCase.Imported.Images.Value.Image is { } image
        ? Sample(slice, ImagePixels, point => ValueAt(image, point))
        : null;

    /// <summary>The dose in percent of the prescription.</summary>
    public SlicePixels Dose(int slice, double[] seconds, WorkerTeam workers)
    {
        planningCase.CheckTimes(seconds);
        var dosesGy = planningCase.Calculator.DosesGy(new PointCloud([.. Pixels(slice, DosePixels)]), seconds, workers);
        return new SlicePixels(DosePixels, DosePixels, Array.ConvertAll(dosesGy, dose => (float)(100 * dose / planningCase.PrescriptionGy)));
    }

    /// <summary>The colour of one of the <see cref="UsualIsodoses"/>, which shows on black and on white.</summary>
    public static string ColourOf(double percent) => percent switch { < 80 => "#7080f5", < 100 => "#4caf3c", < 150 => "#f5454a", < 200 => "#f59e0b", _ => "#d946ef" };

    /// <param name="dose">From <see cref="Dose"/>.</param>
    public IReadOnlyList<Isodose> Isodoses(SlicePixels dose, IEnumerable<double>? percents = null) => [.. (percents ?? UsualIsodoses).Select(percent =>
        new Isodose(percent, [.. Lines(dose, (float)percent)]))];

    private static float ValueAt(VoxelImage image, Vector3D pointMm)
    {
        var value = 0f;
        return Resampling.TrySample(image, pointMm, Interpolation.Linear, new Span<float>(ref value)) ? value : float.NaN;
    }

    // The target's planes, carried on in their usual step to both ends of the implant.
    private static double[] Heights(double[] planesMm, double lowMm, double highMm)
    {
        var stepMm = Math.Max(planesMm.Length > 1 ? (planesMm[^1] - planesMm[0]) / (planesMm.Length - 1) : UsualStepMm, (highMm - lowMm) / MostSlices);
        IEnumerable<double> Beyond(double fromMm, double toMm, int sign) =>
            Enumerable.Range(1, (int)Math.Max(0, sign * (toMm - fromMm) / stepMm)).Select(step => fromMm + sign * step * stepMm);
        return [.. Beyond(planesMm[0], lowMm, -1).Reverse(), .. planesMm, .. Beyond(planesMm[^1], highMm, 1)];
    }

    private static float[] Flatten(IEnumerable<Vector2> points) => [.. points.SelectMany(point => new[] { point.X, point.Y })];

    private IEnumerable<float[]> Lines(SlicePixels pixels, float level) => LevelLines.Trace(pixels, level)
        .Select(line => Flatten(line.Select(point => new Vector2((float)LeftMm, (float)TopMm) + point * (float)(WidthMm / (pixels.Columns - 1)))));

    // A structure that was drawn on other planes is outlined from the pixels that lie inside it.
    private IEnumerable<float[]> Outlines(Solid part, int slice) => (part.Frame.Normal - frame.Normal).Length < 1e-3
        ? part.SlabAt(HeightsMm[slice])?.Section.Polygons.Select(polygon => Flatten(polygon.Append(polygon[0]))) ?? []
        : Lines(Sample(slice, OutlinePixels, point => part.Contains(point) ? 1 : 0), 0.5f);

    private SlicePixels Sample(int slice, int size, Func<Vector3D, float> valueAt) => new(size, size, [.. Pixels(slice, size).Select(valueAt)]);

    private IEnumerable<Vector3D> Pixels(int slice, int size) => Enumerable.Range(0, size * size).Select(pixel =>
        frame.ToPatient(LeftMm + WidthMm * (pixel % size) / (size - 1), TopMm + WidthMm * (pixel / size) / (size - 1), HeightsMm[slice]));
}
