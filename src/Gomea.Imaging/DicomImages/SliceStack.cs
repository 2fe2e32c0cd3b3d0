using Gomea.Imaging.Dicom;
using Gomea.Imaging.Formats;
using Gomea.Optimization;
using static System.FormattableString;

namespace Gomea.Imaging.DicomImages;

/// <summary>Puts frames in order along their normal, and refuses those that make no regular grid.</summary>
internal static class SliceStack
{
    /// <summary>How far rounded positions may be off the grid, in voxels. A missing slice is off by a third or more.</summary>
    private const double Tolerance = 0.15;

    public static (ImageGrid Grid, DicomFrame[] Frames) Arrange(IReadOnlyList<DicomFrame> frames)
    {
        var (pixels, steps) = (frames[0].Pixels, frames[0].StepsMm);
        long[] size = [pixels.Columns, pixels.Rows, frames.Count];
        if (frames is [var only])
        {
            var thickness = pixels.File.Number(Tags.SliceThickness) is > 0 and { } stated ? stated : 1;
            return (ImageLimits.Grid(size, only.PositionMm ?? default, steps with { Z = steps.Z * thickness }), [only]);
        }

        CheckAlike(frames);
        DicomFrame[] sorted = [.. frames.OrderBy(frame => frame.PositionMm!.Value.Dot(steps.Z))];
        Vector3D[] offsets = [.. sorted.Select(frame => frame.PositionMm!.Value - sorted[0].PositionMm!.Value)];
        var stepMm = RegularStepMm([.. offsets.Select(offset => offset.Dot(steps.Z))]);
        var grid = ImageLimits.Grid(size, sorted[0].PositionMm!.Value, steps with { Z = steps.Z * stepMm });
        var worst = offsets.MaxBy(offset => ((grid.InverseSteps * offset) with { Z = 0 }).Length);
        if (((grid.InverseSteps * worst) with { Z = 0 }).Length > 2 * Tolerance)
        {
            var degrees = double.RadiansToDegrees(Math.Atan2(worst.Cross(steps.Z).Length, worst.Dot(steps.Z)));
            throw new InputException(
                Invariant($"the slices are stacked {degrees:0.#} degrees off their normal (gantry tilt). Resample the series to a regular grid first."));
        }

        return (grid, sorted);
    }

    private static void CheckAlike(IReadOnlyList<DicomFrame> frames)
    {
        var first = frames[0];
        foreach (var frame in frames)
        {
            var (a, b) = (first.StepsMm, frame.StepsMm);
            var difference = (a.X.Normalized() - b.X.Normalized()).Length + (a.Y.Normalized() - b.Y.Normalized()).Length > 2e-3 ? "orientations"
                : (frame.Pixels.Columns, frame.Pixels.Rows) != (first.Pixels.Columns, first.Pixels.Rows) ? "sizes"
                : Math.Abs(b.X.Length / a.X.Length - 1) + Math.Abs(b.Y.Length / a.Y.Length - 1) > 1e-3 ? "pixel spacings"
                : null;
            if (difference is not null)
            {
                throw new InputException(
                    $"the slices have different {difference} ({first.Pixels.File.FileName} and {frame.Pixels.File.FileName}), so they make no volume.");
            }

            if (frame.PositionMm is null)
            {
                throw frame.Pixels.File.Error($"{Tags.ImagePositionPatient} is missing, so the slices cannot be stacked");
            }
        }
    }

    private static double RegularStepMm(double[] heightsMm)
    {
        double[] gaps = [.. heightsMm.Zip(heightsMm.Skip(1), (lower, upper) => upper - lower)];
        if (gaps.Min() < 1e-3)
        {
            throw new InputException("several slices lie at the same position, as in a series over time or echoes. Keep those of one volume.");
        }

        var step = heightsMm[^1] / gaps.Length;
        if (heightsMm.Index().Any(slice => Math.Abs(slice.Item / step - slice.Index) > Tolerance))
        {
            throw new InputException(Invariant($"the slice steps are uneven, from {gaps.Min():0.###} to {gaps.Max():0.###} mm; the widest follows slice ")
                + $"{Array.IndexOf(gaps, gaps.Max()) + 1} of {heightsMm.Length}. Slices may be missing.");
        }

        return step;
    }
}
