using CsCheck;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;

namespace Gomea.Imaging.Tests.Dicom;

public class DicomFileTests
{
    private static readonly string[] Syntaxes = [Uids.ImplicitLittleEndian, Uids.ExplicitLittleEndian, Uids.ExplicitBigEndian, Uids.DeflatedLittleEndian];

    [Theory]
    [InlineData("MR_small_implicit.dcm")]
    [InlineData("MR_small_bigendian.dcm")]
    public void Other_transfer_syntaxes_give_the_same_values(string name)
    {
        var (expected, actual) = (Reference("MR_small.dcm"), Reference(name));

        Assert.Equal(64, actual.Integer(Tags.Rows));
        Assert.Equal([0.3125, 0.3125], actual.Numbers(Tags.PixelSpacing));
        Assert.Equal(expected.Find(Tags.PixelData)!.Bytes.ToArray(), actual.Find(Tags.PixelData)!.Bytes.ToArray());
    }

    [Fact]
    public void A_deflated_file_is_read() => Assert.Equal(512 * 512, Reference("image_dfl.dcm").Find(Tags.PixelData)!.Bytes.Length);

    [Fact]
    public void Compressed_pixels_stay_in_fragments() => Assert.Equal(2, Reference("MR_small_RLE.dcm").Find(Tags.PixelData)!.Fragments!.Count);

    [Fact]
    public void A_truncated_file_is_refused_by_name() =>
        Assert.Matches("MR_truncated.dcm.*cut short", Assert.Throws<InputException>(() => Reference("MR_truncated.dcm")).Message);

    [Fact]
    public void A_structure_set_without_a_file_header_is_read()
    {
        var structures = StructureSet.Read(Reference("rtstruct.dcm"));

        Assert.Equal(["patient", "Isocenter 1", "Isocenter 2"], structures.Select(structure => structure.Name));
        Assert.Equal(new Vector3D(-200, 150, -200), structures[0].Contours[0].PointsMm[0]);
        Assert.Equal(ContourKind.Point, structures[1].Contours[0].Kind);
    }

    [Fact]
    public void What_is_written_is_read_back() =>
        Gen.Select(Gen.Int[0, 3].Select(index => Syntaxes[index]), Gen.Bool, Gen.Bool, Gen.Double[-999, 999].Array[3, 6000]).Sample((syntax, undefined, header, coordinates) =>
        {
            Vector3D[] points = [.. coordinates.Chunk(3).Where(point => point.Length == 3).Select(point => new Vector3D(point[0], point[1], point[2]))];
            var dataSet = StructureSet.Write(
                new DicomDataSet().Set(Tags.SpecificCharacterSet, "ISO_IR 192").Set(Tags.Rows, 258),
                [new Structure(0, "Uréthre", "ORGAN", "#ff8000", "1.2.3", [new Contour(ContourKind.Closed, points)])]);

            var read = DicomReader.Read(header ? DicomWriter.Write(dataSet, syntax, undefined) : DicomWriter.Encode(dataSet, syntax, undefined), "file");

            var structure = Assert.Single(StructureSet.Read(read));
            Assert.Equal((258, "Uréthre", "#ff8000", "1.2.3"), (read.Integer(Tags.Rows), structure.Name, structure.Colour, structure.FrameOfReference));
            Assert.All(points.Zip(structure.Contours[0].PointsMm), pair => Assert.True((pair.First - pair.Second).Length < 1e-9));
        }, iter: 40, threads: 1, seed: "0000000000a1");

    [Fact]
    public void Deep_nesting_is_refused()
    {
        var dataSet = new DicomDataSet();
        for (var depth = 0; depth <= DicomReader.MaxNesting; depth++)
        {
            dataSet = new DicomDataSet().SetItems(RtTags.ContourSequence, dataSet);
        }

        Assert.Contains("nested", Assert.Throws<InputException>(() => DicomReader.Read(DicomWriter.Write(dataSet), "deep")).Message);
    }

    private static DicomDataSet Reference(string name) => DicomReader.Read(Prerequisite.ReferenceData("registration/formats/dicom/" + name));
}
