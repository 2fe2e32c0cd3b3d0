using Gomea.Imaging.Dicom;

namespace Gomea.Imaging.DicomImages;

/// <summary>Where one frame of a DICOM image lies, and how its stored values are scaled.</summary>
/// <param name="StepsMm">The steps to the next column and row, and the unit normal.</param>
/// <param name="PositionMm">The centre of the first pixel, if the file gives it.</param>
internal sealed record DicomFrame(DicomPixels Pixels, int Number, Matrix3D StepsMm, Vector3D? PositionMm, double Slope, double Intercept)
{
    public static IEnumerable<DicomFrame> AllOf(DicomDataSet file)
    {
        var pixels = new DicomPixels(file);
        var offsets = DoseOffsetsMm(file, pixels.FrameCount);
        var perFrame = file.Items(ImageTags.PerFrameFunctionalGroupsSequence);
        var shared = file.FirstItem(ImageTags.SharedFunctionalGroupsSequence);
        for (var number = 0; number < pixels.FrameCount; number++)
        {
            DicomDataSet? Own(DicomTag group) => perFrame.ElementAtOrDefault(number)?.FirstItem(group);
            DicomDataSet Group(DicomTag group) => Own(group) ?? shared?.FirstItem(group) ?? file;

            var steps = Steps(Group(ImageTags.PlaneOrientationSequence), Group(ImageTags.PixelMeasuresSequence));
            var position = Position(Group(ImageTags.PlanePositionSequence)) + steps.Z * (offsets?[number] ?? 0);
            var scaling = Group(ImageTags.PixelValueTransformationSequence);
            var slope = scaling.Number(Tags.RescaleSlope) is { } stated and not 0 ? stated : 1;
            yield return new DicomFrame(pixels, number, steps, position, slope, scaling.Number(Tags.RescaleIntercept) ?? 0);
        }
    }

    private static Vector3D? Position(DicomDataSet plane) =>
        plane.Text(Tags.ImagePositionPatient) is null ? null : Vector3D.From(plane.RequiredNumbers(Tags.ImagePositionPatient, 3));

    private static Matrix3D Steps(DicomDataSet plane, DicomDataSet measures)
    {
        var cosines = plane.Text(Tags.ImageOrientationPatient) is null ? [1, 0, 0, 0, 1, 0] : plane.RequiredNumbers(Tags.ImageOrientationPatient, 6);
        var (alongRow, alongColumn) = (Vector3D.From(cosines).Normalized(), Vector3D.From(cosines.AsSpan(3)).Normalized());
        if (!(Math.Abs(alongRow.Dot(alongColumn)) < 0.01))
        {
            throw plane.Error($"{Tags.ImageOrientationPatient} does not hold two perpendicular directions");
        }

        // The distance between rows comes first.
        var tag = measures.Text(Tags.PixelSpacing) is null ? ImageTags.ImagerPixelSpacing : Tags.PixelSpacing;
        var spacing = measures.Text(tag) is null ? [1, 1] : measures.RequiredNumbers(tag, 2);
        return spacing.All(step => step > 0)
            ? new Matrix3D(alongRow * spacing[1], alongColumn * spacing[0], alongRow.Cross(alongColumn).Normalized())
            : throw measures.Error($"{tag} is not positive");
    }

    /// <summary>A dose grid's offsets start at 0, or are z coordinates (PS3.3 C.8.8.3.2).</summary>
    private static double[]? DoseOffsetsMm(DicomDataSet file, int frameCount)
    {
        if (frameCount == 1 || !file.Contains(RtTags.GridFrameOffsetVector))
        {
            return null;
        }

        var offsets = file.RequiredNumbers(RtTags.GridFrameOffsetVector, frameCount);
        return Array.ConvertAll(offsets, offset => offset - offsets[0]);
    }
}
