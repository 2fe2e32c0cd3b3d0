using Gomea.Imaging.DicomImages;

namespace Gomea.Imaging;

/// <summary>What <c>gomea inspect</c> says about an image. The geometry is LPS, and the direction is row-major.</summary>
/// <param name="Size">Ends with the number of volumes if there are several.</param>
internal sealed record ImageSummary(
    string? Format, int[] Size, double[] Spacing, double[] Origin, double[] Direction, double? Min, double? Max, double? Mean,
    string Type, int Components, int NonFiniteCount, double? DoseScaling, IReadOnlyList<string> Notes)
{
    public static ImageSummary Of(VoxelImage image)
    {
        var grid = image.Grid;
        var space = grid.IsFlat && image.Format != DicomSeries.FormatName ? 2 : 3;
        var (min, max, mean, nonFinite) = image.Statistics();
        static double? Known(double value) => double.IsNaN(value) ? null : value;
        return new ImageSummary(
            image.Format,
            image.VolumeCount > 1 ? [grid.SizeX, grid.SizeY, grid.SizeZ, image.VolumeCount] : [.. Enumerable.Range(0, grid.Dimension).Select(grid.Size)],
            grid.SpacingMm.ToArray(image.VolumeCount > 1 ? 3 : grid.Dimension),
            grid.OriginMm.ToArray(space),
            grid.Direction.ToRowMajor(space),
            Known(min),
            Known(max),
            Known(mean),
            image.StoredType.ToString().ToLowerInvariant(),
            image.Components,
            nonFinite,
            image.DoseScaling,
            image.Notes);
    }
}
