using System.Runtime.InteropServices;
using Gomea.Imaging.Dicom;

namespace Gomea.Brachytherapy.Tests;

/// <summary>An image series around the origin of a plan's coordinates, in voxels of 10 mm whose value is their column.</summary>
internal static class RampSeries
{
    public static DicomDataSet[] For(DicomDataSet plan)
    {
        ushort[] pixels = [.. Enumerable.Range(0, 21 * 21).Select(pixel => (ushort)(pixel % 21))];
        return [.. Enumerable.Range(-5, 11).Select(slice => new DicomDataSet($"image{slice}")
            .Set(Tags.SopClassUid, "1.2.840.10008.5.1.4.1.1.4").Set(Tags.SopInstanceUid, $"1.2.3.{slice + 6}")
            .Set(Tags.Modality, "MR").Set(Tags.FrameOfReferenceUid, plan.Text(Tags.FrameOfReferenceUid)).Set(Tags.SeriesInstanceUid, "1.2.3")
            .Set(Tags.ImagePositionPatient, -100, -100, 10 * slice).Set(Tags.ImageOrientationPatient, 1, 0, 0, 0, 1, 0).Set(Tags.PixelSpacing, 10, 10)
            .Set(Tags.Rows, 21).Set(Tags.Columns, 21).Set(Tags.SamplesPerPixel, 1).Set(Tags.PhotometricInterpretation, "MONOCHROME2")
            .Set(Tags.BitsAllocated, 16).Set(Tags.BitsStored, 16).Set(Tags.HighBit, 15).Set(Tags.PixelRepresentation, 0)
            .SetBytes(Tags.PixelData, MemoryMarshal.AsBytes(pixels.AsSpan()).ToArray()))];
    }
}
