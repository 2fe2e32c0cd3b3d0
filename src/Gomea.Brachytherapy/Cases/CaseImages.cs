using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Imaging.DicomImages;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Cases;

/// <summary>The grids of a case. No dose of ours depends on them.</summary>
internal static class CaseImages
{
    /// <summary>The dose of an RTDOSE in Gy.</summary>
    public static VoxelImage ReadDose(DicomDataSet file)
    {
        var image = InputFile.Naming(file.FileName, () => DicomSeries.Read([file]));
        var scaling = (float)(image.DoseScaling ?? 1);
        return image with { Voxels = Array.ConvertAll(image.Voxels, stored => stored * scaling), StoredType = VoxelType.Float32, DoseScaling = null };
    }

    public static Lazy<(VoxelImage? Image, string? Obstacle)> ReadSeries(IReadOnlyList<DicomDataSet> slices) => new(() =>
    {
        try
        {
            return (slices.Count == 0 ? null : DicomSeries.Read(slices), null);
        }
        catch (InputException exception)
        {
            return (null, $"The images are not shown. {exception.Message}");
        }
    });
}
