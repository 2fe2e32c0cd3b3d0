using Gomea.Imaging.Dicom;
using Gomea.Imaging.DicomImages;

namespace Gomea.Imaging.Tests;

public class DicomImageTests : ImageFolder
{
    [Fact]
    public void A_series_is_sorted_in_space_and_scaled_slice_by_slice()
    {
        DicomDataSet[] files =
        [
            Slice(1.3, 200), Slice(0, 0), Slice(0, 0), Slice(1.9, 300).Set(Tags.RescaleSlope, 2).Set(Tags.RescaleIntercept, -1024), Slice(0.6, 100),
            Slice(50).Set(Tags.ImageType, @"ORIGINAL\PRIMARY\LOCALIZER"), Slice(7).Set(Tags.Modality, "RTDOSE"), Slice(9).Remove(Tags.PixelData),
        ];
        foreach (var (index, file) in files.Index())
        {
            Save($"study/series/{index}", DicomWriter.Write(file));
        }

        var image = ImageFile.Read(PathOf("study"));

        Assert.Equal([5, 105, 205, -414], Enumerable.Range(0, 4).Select(z => image[1, 1, z]));
        Assert.True(image.Grid.Matches(new ImageGrid(4, 3, 4, new(0.5, 2, 1.9 / 3), new(10, 20, 0))));
    }

    [Fact]
    public void Slices_that_make_no_regular_grid_are_refused()
    {
        var withGap = Enumerable.Range(0, 200).Where(z => z != 120).Select(z => Slice(z));

        AssertRefused("from 1 to 2 mm; the widest follows slice 120 of 199", () => DicomSeries.Read(withGap));
        AssertRefused("gantry tilt", () => DicomSeries.Read([Slice(0), Slice(5).Set(Tags.ImagePositionPatient, 10, 21, 5)]));
        AssertRefused("same position", () => DicomSeries.Read([Slice(0), Slice(0, 1), Slice(2), Slice(2, 1)]));
        AssertRefused("2 DICOM series", () => DicomSeries.Read([Slice(0), Slice(1).Set(Tags.SeriesInstanceUid, "1.2.4")]));
        AssertRefused("pixel spacings", () => DicomSeries.Read([Slice(0), Slice(1).Set(Tags.PixelSpacing, 1, 1)]));
        AssertRefused("slice1: ImagePositionPatient", () => DicomSeries.Read([Slice(0), Slice(1).Remove(Tags.ImagePositionPatient)]));
        AssertRefused("the limit is", () => DicomSeries.Read([Slice(0).Set(Tags.Rows, 60_000).Set(Tags.Columns, 60_000)]));
    }

    [Fact]
    public void Only_the_stored_bits_count()
    {
        var slice = Slice(0).Set(Tags.Rows, 1).Set(Tags.BitsStored, 12).Set(Tags.HighBit, 11).SetBytes(Tags.PixelData, Words(0x0FFF, 0x8005, 0x0800, 0x07FF));

        Assert.Equal([-1, 5, -2048, 2047], DicomSeries.Read([slice]).Voxels);
        Assert.Equal([4095, 5, 2048, 2047], DicomSeries.Read([slice.Set(Tags.PixelRepresentation, 0)]).Voxels);
    }

    [Fact]
    public void An_enhanced_file_places_each_frame()
    {
        static DicomDataSet At(double zMm) =>
            new DicomDataSet().SetItems(ImageTags.PlanePositionSequence, new DicomDataSet().Set(Tags.ImagePositionPatient, 1, 2, zMm));
        var file = Slice(0).Remove(Tags.ImagePositionPatient, Tags.PixelSpacing).Set(Tags.Rows, 1).Set(Tags.NumberOfFrames, 3)
            .SetItems(ImageTags.PerFrameFunctionalGroupsSequence, At(8), At(4), At(0))
            .SetItems(ImageTags.SharedFunctionalGroupsSequence, new DicomDataSet().SetItems(ImageTags.PixelMeasuresSequence, new DicomDataSet().Set(Tags.PixelSpacing, 3, 7)));

        var image = ImageFile.Read(Save("enhanced", DicomWriter.Write(file)));

        Assert.Equal([8, 9, 10, 11, 4, 5, 6, 7, 0, 1, 2, 3], image.Voxels);
        Assert.Equal(new Vector3D(8, 5, 4), image.Grid.IndexToWorld(Vector3D.One));
    }

    [Theory]
    [InlineData("dcmcrle")]
    [InlineData("dcmcjpeg", "+e1")]
    [InlineData("dcmcjpeg", "+el", "+sv", "2", "+fs", "1")]
    [InlineData("dcmcjpeg", "+el", "+sv", "3")]
    [InlineData("dcmcjpeg", "+el", "+sv", "4")]
    [InlineData("dcmcjpeg", "+el", "+sv", "5")]
    [InlineData("dcmcjpeg", "+el", "+sv", "6")]
    [InlineData("dcmcjpeg", "+el", "+sv", "7")]
    public void What_dcmtk_compresses_without_loss_comes_back_exactly(string program, params string[] options)
    {
        var random = new Random(1);
        int[] values = [0, -32768, 0, 32767, .. Enumerable.Range(4, 2 * 40 * 30 - 4).Select(index => index % 50 < 9 ? 7 : random.Next(-2000, 3000))];
        var file = Slice(0).Set(Tags.Rows, 30).Set(Tags.Columns, 40).Set(Tags.NumberOfFrames, 2).Set(RtTags.GridFrameOffsetVector, 0, 2).SetBytes(Tags.PixelData, Words(values));

        Run(program, [.. options, Save("plain.dcm", DicomWriter.Write(file)), PathOf("packed.dcm")]);

        Assert.Equal(values.Select(value => (float)value), ImageFile.Read(PathOf("packed.dcm")).Voxels);
    }

    [Fact]
    public void Declared_padding_is_raised_to_the_lowest_true_value()
    {
        var slice = Slice(0).Set(Tags.Rows, 1).SetBytes(Tags.PixelData, Words(-300, 10, 24, 90)).SetBytes(Tags.PixelPaddingValue, Words(-300));

        Assert.Equal([10, 10, 24, 90], ImageInput.ReadScalar(Save("ct", DicomWriter.Write(slice))).Voxels);
    }
}
