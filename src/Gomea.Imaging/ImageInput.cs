using Gomea.Imaging.Dicom;
using Gomea.Imaging.Formats;
using Gomea.Imaging.Points;
using Gomea.Optimization;
using static System.FormattableString;

namespace Gomea.Imaging;

/// <summary>Images made ready to compute with: one volume, one finite value for each voxel, and a slice in two coordinates.</summary>
internal static class ImageInput
{
    private const float AirHu = -1024;

    /// <summary>A float holds every whole number below this.</summary>
    private const int LabelLimit = 1 << 24;

    /// <summary>An image of intensities or dose. Padding and values that are not finite get the lowest true value.</summary>
    public static VoxelImage ReadScalar(string path) => InputFile.Naming(InputFile.NameOf(path), () =>
    {
        var image = ReadOneVolume(path);
        if (image.DoseScaling is { } scaling)
        {
            image = image with { StoredType = VoxelCodec.Rescale(image.Voxels, image.StoredType, scaling, 0), DoseScaling = null };
        }

        return RaisePadding(ReplaceNonFinite(image, (float)image.Statistics().Min));
    });

    /// <summary>A map of whole numbers, with 0 for the background. It keeps its stored type.</summary>
    public static VoxelImage ReadLabels(string path) => InputFile.Naming(InputFile.NameOf(path), () =>
    {
        var image = ReplaceNonFinite(ReadOneVolume(path), 0);
        foreach (ref var value in image.Voxels.AsSpan())
        {
            value = Math.Abs(value - MathF.Round(value)) < 0.01 && Math.Abs(value) < LabelLimit
                ? MathF.Round(value)
                : throw new InputException(Invariant($"a label map holds whole numbers below {LabelLimit:N0}, and this holds {value}. ")
                    + "It may be in colour, or have been resampled with interpolation.");
        }

        return image;
    });

    /// <summary>A mask on an image's grid: 1 where the file is not 0, or inside the contours of a structure set.</summary>
    /// <param name="structure">The structure's name, if a structure set has several.</param>
    public static VoxelImage ReadMask(string path, ImageGrid grid, string? structure = null) => InputFile.Naming(InputFile.NameOf(path), () =>
    {
        var mask = File.Exists(path) && DicomReader.IsDicom(InputFile.ReadStart(path)) && DicomReader.Read(path) is var file && !file.Contains(Tags.PixelData)
            ? StructureMask.Fill(StructurePoints.Choose(StructureSet.Read(file), structure), grid)
            : OnGrid(ReplaceNonFinite(ReadOneVolume(path), 0), grid);
        foreach (ref var value in mask.Voxels.AsSpan())
        {
            value = value == 0 ? 0 : 1;
        }

        return mask.Voxels.Contains(1)
            ? mask with { StoredType = VoxelType.UInt8 }
            : throw new InputException("the mask is empty where the image lies. Check that it belongs to this image.");
    });

    private static VoxelImage OnGrid(VoxelImage mask, ImageGrid grid)
    {
        if (mask.Grid.Dimension != grid.Dimension)
        {
            throw new InputException($"the mask is {mask.Grid.Dimension}D and its image is {grid.Dimension}D.");
        }

        var hasGeometry = mask.Format is not ("PNG" or "JPEG" or "TIFF");
        if (mask.Grid.Matches(grid) || (!hasGeometry && (mask.Grid.SizeX, mask.Grid.SizeY, mask.Grid.SizeZ) == (grid.SizeX, grid.SizeY, grid.SizeZ)))
        {
            return mask with { Grid = grid };
        }

        return hasGeometry
            ? Resampling.Onto(mask, grid, Interpolation.Nearest).WithNote("The mask lies on another grid than its image, and was resampled.")
            : throw new InputException($"a {mask.Format} mask has no geometry, so it must be as large as its image ({grid.SizeX} × {grid.SizeY}).");
    }

    private static VoxelImage ReadOneVolume(string path)
    {
        var image = ImageFile.Read(path);
        if (image.VolumeCount > 1)
        {
            throw new InputException($"this is a series of {image.VolumeCount} volumes. Save the one that you want to use.");
        }

        if (image.Components > 1)
        {
            image = image.Components is 3 or 4 && Colour.ToGrey(image) is var grey && grey.Notes.Count == image.Notes.Count
                ? grey
                : throw new InputException($"each voxel holds {image.Components} values, as in a vector field, and one is needed.");
        }

        return image with { Grid = image.Grid.Flattened() };
    }

    private static VoxelImage ReplaceNonFinite(VoxelImage image, float replacement)
    {
        var count = 0;
        foreach (ref var value in image.Voxels.AsSpan())
        {
            (value, count) = float.IsFinite(value) ? (value, count) : (replacement, count + 1);
        }

        return count == 0 ? image
            : count < image.Voxels.Length ? image.WithNote(Invariant($"{count:N0} voxels are NaN or infinite, and were set to {replacement}."))
            : throw new InputException("every voxel is NaN or infinite.");
    }

    /// <summary>CT scanners fill the corners with a value far below air, whose edge would outweigh the anatomy.</summary>
    private static VoxelImage RaisePadding(VoxelImage image)
    {
        var lowest = (float)image.Statistics().Min;
        var (padded, farBelowAir, nextLowest) = (0, 0, float.PositiveInfinity);
        foreach (var value in image.Voxels)
        {
            padded += value == lowest ? 1 : 0;
            farBelowAir += value < AirHu - 500 ? 1 : 0;
            nextLowest = value > lowest && value < nextLowest ? value : nextLowest;
        }

        var looksPadded = lowest <= -2000 && padded > image.Voxels.Length / 1000 && padded > farBelowAir / 2;
        var floor = looksPadded ? Math.Max(AirHu, nextLowest) : nextLowest;
        if (!(looksPadded || (lowest == image.PaddingValue && lowest < 0)) || float.IsInfinity(floor))
        {
            return image;
        }

        foreach (ref var value in image.Voxels.AsSpan())
        {
            value = Math.Max(value, floor);
        }

        return image.WithNote(Invariant($"{padded:N0} voxels hold the padding value {lowest}. Values below {floor} were raised to it."));
    }
}
