using Gomea.Imaging.Dicom;
using Gomea.Imaging.Formats;
using Gomea.Optimization;

namespace Gomea.Imaging.DicomImages;

/// <summary>Makes one image of DICOM files: a slice, a file of several frames, or a series.</summary>
internal sealed class DicomSeries : IImageFormat
{
    public const string FormatName = "DICOM";

    public string Name => FormatName;

    /// <summary>The one series of images among these files. Plans, structures, doses and localizers beside it are left out.</summary>
    public static VoxelImage Read(IEnumerable<DicomDataSet> files)
    {
        var all = files.ToList();
        var images = all.Where(file => file.Contains(Tags.PixelData)).ToList();
        images = Prefer(images, file => file.Text(Tags.Modality) != "RTDOSE");
        images = Prefer(images, file => file.Text(Tags.ImageType)?.Contains("LOCALIZER", StringComparison.Ordinal) != true);
        var series = images.GroupBy(file => file.Text(Tags.SeriesInstanceUid)).ToList();
        if (series.Count > 1)
        {
            throw new InputException($"there are {series.Count} DICOM series ({string.Join("; ", series.Take(6).Select(Describe))}). Keep one.");
        }

        // A file that was copied twice is one slice, but anonymisers may give different slices one identifier.
        var distinct = images.DistinctBy(file =>
            (file.Text(Tags.SopInstanceUid) is var uid && Uids.IsValid(uid) ? uid : file.FileName, file.Text(Tags.ImagePositionPatient)));
        return Assemble(images.Count > 0 || all.Count == 1 ? [.. distinct.DefaultIfEmpty(all[0]).SelectMany(FramesOf)]
            : throw new InputException("there is no image among the files."));
    }

    public bool Recognises(ReadOnlySpan<byte> start) => DicomReader.IsDicom(start);

    public VoxelImage Read(string path) => Read([DicomReader.Read(path)]);

    private static DicomFrame[] FramesOf(DicomDataSet file) => InputFile.Naming(file.FileName, () => DicomFrame.AllOf(file).ToArray());

    private static List<DicomDataSet> Prefer(List<DicomDataSet> files, Predicate<DicomDataSet> wanted) =>
        files.Exists(wanted) ? files.FindAll(wanted) : files;

    private static string Describe(IEnumerable<DicomDataSet> series) =>
        $"{Excerpt.Of(series.First().Text(Tags.Modality) ?? "")} with {series.Count()} files, such as {series.First().FileName}".TrimStart();

    private static VoxelImage Assemble(DicomFrame[] unsorted)
    {
        var (grid, frames) = SliceStack.Arrange(unsorted);
        var voxels = new float[grid.VoxelCount];
        var types = new HashSet<VoxelType>();
        var notes = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (index, frame) in frames.Index())
        {
            var slice = InputFile.Naming(frame.Pixels.File.FileName, () => frame.Pixels.Decode(frame.Number));
            types.Add(VoxelCodec.Rescale(slice.Voxels, slice.StoredType, frame.Slope, frame.Intercept));
            slice.Voxels.CopyTo(voxels, index * slice.Voxels.Length);
            notes.UnionWith(slice.Notes);
        }

        var first = frames[0];
        if (first.Pixels.File.Text(Tags.PhotometricInterpretation) == "MONOCHROME1")
        {
            notes.Add("The image asks viewers to show low values as white. The values were kept as they are.");
        }

        return new VoxelImage(grid, voxels, types.Count == 1 ? types.First() : VoxelType.Float32)
        {
            Format = FormatName,
            Notes = [.. notes],
            PaddingValue = (float?)(first.Pixels.PaddingValue * first.Slope + first.Intercept),
            DoseScaling = first.Pixels.File.Number(RtTags.DoseGridScaling),
        };
    }
}
