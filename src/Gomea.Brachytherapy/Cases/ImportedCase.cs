using Gomea.Brachytherapy.Anatomy;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;

namespace Gomea.Brachytherapy.Cases;

/// <summary>What a planning system exported, before any choice of protocol or source.</summary>
internal sealed record ImportedCase
{
    public required TreatmentPlan Plan { get; init; }

    /// <summary>Empty for a plan that came without a structure set.</summary>
    public required IReadOnlyList<Structure> Structures { get; init; }

    /// <summary>The planning system's dose in Gy. It is only compared with ours.</summary>
    public required VoxelImage? StoredDose { get; init; }

    /// <summary>The image series, decoded on first use, or the reason why it cannot be shown. Neither, where there is none.</summary>
    public required Lazy<(VoxelImage? Image, string? Obstacle)> Images { get; init; }

    /// <summary>What reading noticed or assumed.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>The usual distance between the planes of the contours, or 0 if no structure has two.</summary>
    public double SliceStepMm()
    {
        double[] gaps = [.. Structures.SelectMany(structure =>
        {
            double[] heights = [.. structure.Contours.Where(contour => contour.Kind == ContourKind.Closed).Select(contour => contour.PointsMm.Average(point => point.Z)).Order()];
            return heights.Zip(heights.Skip(1), (below, above) => above - below).Where(gap => gap > 0.05);
        }).Order()];
        return gaps.Length == 0 ? 0 : gaps[gaps.Length / 2];
    }

    /// <summary>Null for a structure that encloses nothing.</summary>
    public Solid? SolidOf(Structure structure, EndCaps endCaps) =>
        Solid.From(structure, endCaps) ?? (structure.Contours.Any(contour => contour.Kind == ContourKind.Closed) ? Solid.From(structure, endCaps, SliceStepMm()) : null);
}
