using System.Runtime.InteropServices;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Review;
using Gomea.Optimization.Threading;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>The image values that run from black to white.</summary>
internal sealed record ImageWindow(double Level, double Width)
{
    /// <summary>Soft tissue where the values are those of CT, and else all but the darkest and brightest percent.</summary>
    public static ImageWindow For(float[] values) => values.Where(float.IsFinite).Order().ToArray() switch
    {
        [] => new(0, 1),
        [< 0 and >= -3100, ..] sorted when sorted[sorted.Length / 2] is > -200 and < 200 && sorted[^1] - sorted[0] > 100 => new(40, 400),
        var sorted => Between(sorted[sorted.Length / 100], sorted[^(sorted.Length / 100 + 1)]),
    };

    public byte Grey(float value) => (byte)(float.IsFinite(value) ? Math.Clamp(255 * ((value - Level) / Width + 0.5), 0, 255) : 0);

    private static ImageWindow Between(double low, double high) => high - low >= 20 ? new(Math.Round((low + high) / 2), Math.Round(high - low)) : new((low + high) / 2, high > low ? high - low : 1);
}

/// <param name="Window">Null leaves it to the image.</param>
internal sealed record SliceWish(CaseSlices Slices, int Slice, ShownPlan Plan, ShownPlan? Other, ImageWindow? Window, bool Wash);

/// <summary>What <c>slices.js</c> draws, and describes. The anatomy and each pane are null where they are those of the frame before.</summary>
internal sealed record SliceFrame(object? Anatomy, object?[] Panes, bool Wash, ImageWindow? Window);

/// <summary>Makes the frames of one viewer, one after another.</summary>
internal sealed class SliceFrames(PlanningCase planningCase)
{
    // Dots have one scale in all plans. The largest stands for the time that gives the prescribed dose at 2.5 mm, or more.
    private readonly double fullDotSeconds = planningCase.PrescriptionGy * 100 * 3600 / (planningCase.Plan.StrengthU * planningCase.Source.DoseRate(0, 2.5));

    private SliceWish? last;
    private ImageWindow? window;

    public SliceFrame Draw(SliceWish wish)
    {
        var kept = last is not null && (last.Slices, last.Slice) == (wish.Slices, wish.Slice) ? last : null;
        var anatomy = kept is null || wish.Window != window ? Anatomy(wish) : null;
        var own = wish.Plan == kept?.Plan ? null : Pane(wish, wish.Plan);
        last = wish;
        return new(anatomy, wish.Other is null ? [own] : [own, wish.Other == kept?.Other ? null : Pane(wish, wish.Other)], wish.Wash, window);
    }

    private static object Pane(SliceWish wish, ShownPlan plan)
    {
        var dose = wish.Slices.Dose(wish.Slice, plan.Seconds, WorkerTeam.Single);
        return new
        {
            plan.Name,
            Seconds = plan.Seconds.Select(seconds => Math.Round(seconds, 2)),
            Permille = MemoryMarshal.AsBytes(Array.ConvertAll(dose.Values, percent => (ushort)Math.Min(10 * percent + 0.5f, ushort.MaxValue)).AsSpan()).ToArray(),
            Isodoses = wish.Slices.Isodoses(dose).Select(isodose => new { Percent = isodose.PercentOfPrescription, Colour = CaseSlices.ColourOf(isodose.PercentOfPrescription), isodose.Lines }),
        };
    }

    // Catheters usually cross the contoured planes, and lie along the others.
    private object Anatomy(SliceWish wish)
    {
        var (slices, slice) = (wish.Slices, wish.Slice);
        var image = slices.Image(slice);
        var greys = window = image is null ? null : wish.Window ?? ImageWindow.For(image.Values);
        return new
        {
            slices.LeftMm,
            slices.TopMm,
            slices.WidthMm,
            slices.Sides,
            planningCase.PrescriptionGy,
            FullDotSeconds = fullDotSeconds,
            Image = image is null ? null : Array.ConvertAll(image.Values, greys!.Grey),
            Contours = slices.Contours(slice).Select(contour => new { Colour = planningCase.Anatomy.PlaceOf(contour.Organ) % PlanComponent.Colours, contour.Lines }),
            Marks = slices.Direction == SliceDirection.Contoured
                ? slices.Catheters(slice).Select(catheter => new Mark(catheter.XMm, catheter.YMm, catheter.Dwell, catheter.Number))
                : slices.Dwells(slice).Select(dwell => new Mark(dwell.XMm, dwell.YMm, dwell.Dwell, null)),
        };
    }

    private sealed record Mark(double XMm, double YMm, int Dwell, int? Catheter);
}
