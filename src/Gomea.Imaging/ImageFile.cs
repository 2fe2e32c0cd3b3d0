using Gomea.Imaging.Dicom;
using Gomea.Imaging.DicomImages;
using Gomea.Imaging.Formats;
using Gomea.Optimization;

namespace Gomea.Imaging;

/// <summary>Reads an image in any format, known by its content, and writes one in the format of its extension.</summary>
internal static class ImageFile
{
    private const int MaxFolderFiles = 20_000;
    private const long MaxSeriesBytes = 2L << 30;

    private static readonly IImageFormat[] Formats =
        [new DicomSeries(), new NiftiFormat(), new NrrdFormat(), PictureFormat.Png, PictureFormat.Jpeg, new TiffFormat(), new MetaImageFormat()];

    /// <summary>For file pickers. DICOM files often have none.</summary>
    public static IReadOnlyList<string> Extensions { get; } =
        [".nii", ".gz", ".hdr", ".img", ".mha", ".mhd", ".raw", ".zraw", ".nrrd", ".nhdr", ".dcm", ".zip", ".png", ".tif", ".tiff", ".jpg", ".jpeg"];

    /// <summary>Reads a file, a folder that holds one image (such as a header and its data), or a DICOM series in a folder.</summary>
    public static VoxelImage Read(string path) =>
        InputFile.Naming(InputFile.NameOf(path), () => Directory.Exists(path) ? ReadFolder(path) : ReadFile(path));

    /// <summary>Writes one volume. Values are rounded to the image's stored type.</summary>
    public static void Write(VoxelImage image, string path) => InputFile.Naming(InputFile.NameOf(path), () =>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.VolumeCount, 1);
        var compressed = path.EndsWith(".nii.gz", StringComparison.OrdinalIgnoreCase);
        switch (compressed ? ".nii" : Path.GetExtension(path).ToLowerInvariant())
        {
            case ".mha": MetaImageFormat.Write(image, path); break;
            case ".mhd": MetaImageFormat.Write(image, path, Path.ChangeExtension(path, ".raw")); break;
            case ".nii": NiftiWriter.Write(image, path, compressed); break;
            case ".png": PngWriter.Write(image, path); break;
            default: throw new InputException("the name of an image to write must end in .mha, .mhd, .nii, .nii.gz or .png.");
        }

        return path;
    });

    private static IImageFormat? FormatOf(byte[] start) => Formats.FirstOrDefault(format => format.Recognises(start));

    private static VoxelImage ReadFile(string path)
    {
        var start = InputFile.ReadStart(path);
        var format = FormatOf(start) ?? throw new InputException(WhyUnknown(path, start));
        return format.Read(path) with { Format = format.Name };
    }

    private static VoxelImage ReadFolder(string path)
    {
        var files = ListFiles(path).Where(file => !IsDataFile(file.Name)).ToLookup(file => FormatOf(InputFile.ReadStart(file.FullName)));
        string[] images = [.. files.Where(group => group.Key is not (null or DicomSeries)).SelectMany(group => group).Select(file => file.FullName)];
        var dicomFiles = files.Where(group => group.Key is DicomSeries).SelectMany(group => group).ToList();
        var dicom = dicomFiles.Sum(file => file.Length) <= MaxSeriesBytes
            ? dicomFiles.Select(file => DicomReader.Read(file.FullName)).ToList()
            : throw new InputException($"the DICOM files in a folder may hold at most {MaxSeriesBytes >> 30} GiB together.");
        return images.Length == 0 || dicom.Exists(file => file.Contains(Tags.PixelData)) ? DicomSeries.Read(dicom)
            : images is [var only] ? Read(only)
            : throw new InputException($"the folder holds {images.Length} images ({string.Join(", ", images.Take(4).Select(Path.GetFileName))}). Name one.");
    }

    /// <summary>The files in a folder and below it, apart from hidden ones.</summary>
    private static FileInfo[] ListFiles(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 };
        FileInfo[] files = [.. new DirectoryInfo(folder).EnumerateFiles("*", options).Take(MaxFolderFiles + 1)];
        return files.Length <= MaxFolderFiles
            ? [.. files.Where(file => file.Length > 0 && !file.Name.StartsWith('.')).OrderBy(file => file.FullName, StringComparer.Ordinal)]
            : throw new InputException($"a folder may hold at most {MaxFolderFiles} files.");
    }

    private static bool IsDataFile(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToLowerInvariant() is ".raw" or ".zraw" or ".img";

    private static string WhyUnknown(string path, ReadOnlySpan<byte> start) =>
        start.IsEmpty ? "the file is empty."
        : start.StartsWith("version https://git-lfs"u8) ? "this is a Git LFS pointer and not the image. Fetch it with git lfs pull."
        : start is [0xFF, 0x4F, 0xFF, 0x51, ..] or [0, 0, 0, 12, (byte)'j', (byte)'P', ..] ? "JPEG 2000 is not supported."
        : start is [(byte)'P', (byte)'K', 3, 4, ..] ? "this is a zip archive. Unpack it first."
        : IsDataFile(path) ? "this is bare voxel data. Name the header that goes with it (.mhd, .nhdr or .hdr)."
        : $"this is none of the image formats that can be read ({string.Join(", ", Formats.Select(format => format.Name))}).";
}
