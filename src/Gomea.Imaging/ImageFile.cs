using Gomea.Imaging.Formats;
using Gomea.Optimization;

namespace Gomea.Imaging;

/// <summary>Reads and writes images.</summary>
internal static class ImageFile
{
    public static VoxelImage Read(string path)
    {
        try
        {
            return new MetaImageFormat().Read(path);
        }
        catch (Exception error) when (error is InputException or IOException or InvalidDataException)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }

    public static void Write(VoxelImage image, string path) => MetaImageFormat.Write(image, path);
}
