namespace Gomea.Imaging.Formats;

internal static class Colour
{
    public const string ConvertedNote = "The image is in colour, and was converted to grey.";

    /// <summary>Drops alpha, keeps grey that is stored as colour exactly, and gives true colour its luma (ITU-R BT.601).</summary>
    public static VoxelImage ToGrey(VoxelImage image)
    {
        if (image.Components == 1)
        {
            return image;
        }

        var grey = new float[image.Voxels.Length / image.Components];
        var coloured = false;
        for (var i = 0; i < grey.Length; i++)
        {
            var pixel = image.Voxels.AsSpan(i * image.Components, image.Components);
            var isGrey = pixel.Length < 3 || (pixel[0] == pixel[1] && pixel[1] == pixel[2]);
            grey[i] = isGrey ? pixel[0] : 0.299f * pixel[0] + 0.587f * pixel[1] + 0.114f * pixel[2];
            coloured |= !isGrey;
        }

        var result = image with { Voxels = grey, Components = 1 };
        return coloured ? result.WithNote(ConvertedNote) with { StoredType = VoxelType.Float32 } : result;
    }
}
