using Gomea.Imaging.Dicom;

namespace Gomea.Imaging.DicomImages;

/// <summary>The attributes that place the frames of enhanced and projection images.</summary>
internal static class ImageTags
{
    public static readonly DicomTag ImagerPixelSpacing = new(0x0018_1164, "DS", "ImagerPixelSpacing");
    public static readonly DicomTag PlanePositionSequence = new(0x0020_9113, "SQ", "PlanePositionSequence");
    public static readonly DicomTag PlaneOrientationSequence = new(0x0020_9116, "SQ", "PlaneOrientationSequence");
    public static readonly DicomTag ModalityLutSequence = new(0x0028_3000, "SQ", "ModalityLUTSequence");
    public static readonly DicomTag PixelMeasuresSequence = new(0x0028_9110, "SQ", "PixelMeasuresSequence");
    public static readonly DicomTag PixelValueTransformationSequence = new(0x0028_9145, "SQ", "PixelValueTransformationSequence");
    public static readonly DicomTag SharedFunctionalGroupsSequence = new(0x5200_9229, "SQ", "SharedFunctionalGroupsSequence");
    public static readonly DicomTag PerFrameFunctionalGroupsSequence = new(0x5200_9230, "SQ", "PerFrameFunctionalGroupsSequence");
}
