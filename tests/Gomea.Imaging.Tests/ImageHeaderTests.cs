using System.IO.Compression;

namespace Gomea.Imaging.Tests;

public class ImageHeaderTests : ImageFolder
{
    private const string MetaHeader = "NDims = 2\nDimSize = 2 2\nElementType = MET_UCHAR\nElementDataFile = ";
    private const string NrrdHeader = "NRRD0004\ntype: uchar\ndimension: 2\nsizes: 2 2\nencoding: raw\ndata file: ";

    [Theory]
    [InlineData("NDims = 3\nDimSize = 2048 2048 2048\nElementType = MET_SHORT\nElementDataFile = LOCAL\n", "the limit is 536,870,912")]
    [InlineData("NDims = 3\nDimSize = 4294967296 4294967296 2\nElementType = MET_SHORT\nElementDataFile = LOCAL\n", "the limit is")]
    [InlineData("NDims = 3\nDimSize = 512 512 512\nElementType = MET_SHORT\nElementDataFile = LOCAL\nabc", "cut short")]
    [InlineData("NDims = 3\nDimSize = 512 512 512\nCompressedData = True\nElementType = MET_SHORT\nElementDataFile = LOCAL\nabc", "cut short")]
    [InlineData("NDims = 2\nDimSize = -4 -4\nElementType = MET_SHORT\nElementDataFile = LOCAL\n", "at least 1")]
    [InlineData("NDims = 2\nDimSize = 1 1\nElementSpacing = 0,5 0,5\nElementType = MET_UCHAR\nElementDataFile = LOCAL\na", "needs 2 numbers and has 4")]
    [InlineData("NDims = 2\nDimSize = 1 1\nElementSpacing = 0 1\nElementType = MET_UCHAR\nElementDataFile = LOCAL\na", "spacing")]
    [InlineData("NRRD0004\ntype: short\ndimension: 3\nsizes: 2048 2048 2048\nendian: little\nencoding: gzip\n\n", "the limit is")]
    [InlineData("NRRD0004\ntype: short\ndimension: 3\nsizes: 512 512 512\nendian: little\nencoding: ascii\n\n1 2 3", "cut short")]
    [InlineData("NRRD0004\ntype: short\ndimension: 2\nsizes: 1 1\nencoding: raw\n\nab", "no 'endian'")]
    [InlineData("MM\0+\0\b\0\0", "big-endian BigTIFF is not supported")]
    [InlineData("", "the file is empty")]
    [InlineData("x,y\n1,2\n", "none of the image formats")]
    public void A_bad_header_is_refused_before_room_is_made(string text, string cause) => AssertRefusedCheaply(Save("bad", text), cause);

    [Theory]
    [InlineData(30_000, "the limit is")]
    [InlineData(500, "cut short")]
    public void A_nifti_header_that_claims_too_much_is_refused_before_room_is_made(int size, string cause)
    {
        var bytes = File.ReadAllBytes(Save("a.nii", Ramp(Oblique())));
        Words(size, size, size).CopyTo(bytes, 42);

        AssertRefusedCheaply(Save("a.nii", bytes), cause);
    }

    [Theory]
    [InlineData(MetaHeader)]
    [InlineData(NrrdHeader)]
    public void A_detached_header_reaches_only_its_own_folder(string header)
    {
        var outside = Save("outside.raw", [1, 2, 3, 4]);
        Save("case/data/inside.raw", [5, 6, 7, 8]);
        VoxelImage Read(string dataFile) => ImageFile.Read(Save("case/header", header + dataFile + "\n"));

        Assert.Equal([5, 6, 7, 8], Read("./data/inside.raw").Voxels);
        Assert.All([outside, "../outside.raw", @"..\outside.raw", "data/../../outside.raw", @"C:\outside.raw"], name => AssertRefused("outside the header's folder", () => Read(name)));
        AssertRefused("'gone.raw' is missing", () => Read("gone.raw"));
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(PathOf("case/link.raw"), outside);
            Directory.CreateSymbolicLink(PathOf("case/up"), PathOf(""));
            AssertRefused("is a link", () => Read("link.raw"));
            AssertRefused("is a link", () => Read("up/outside.raw"));
        }
    }

    [Fact]
    public void A_folder_with_one_image_is_that_image()
    {
        var image = Ramp(Oblique());
        Save("upload/a.mhd", image);
        Save("upload/readme.txt", "notes");

        AssertSame(image, ImageFile.Read(PathOf("upload")));
        Save("upload/b.nii", image);
        AssertRefused("2 images (a.mhd, b.nii)", () => ImageFile.Read(PathOf("upload")));
    }

    [Fact]
    public void Nrrd_in_ras_and_centimetres_becomes_lps_millimetres()
    {
        var image = ImageFile.Read(Save("a.nrrd", "NRRD0005\r\ntype: short\r\ndimension: 3\r\nsizes: 1 1 2\r\nspace: right-anterior-superior\r\nendian: big\r\n"
            + "space directions: (0, 1, 0) (2,0,0) (0,0,3)\r\nspace units: \"cm\" \"cm\" \"cm\"\r\nspace origin: (1,2,3)\r\nencoding: raw\r\n\r\n", 1, 0, 255, 254));

        Assert.Equal([256, -2], image.Voxels);
        Assert.Equal(new Vector3D(-30, -30, 60), image.Grid.IndexToWorld(Vector3D.One));
    }

    [Fact]
    public void Nifti_in_metres_with_a_ras_displacement_becomes_lps_millimetres()
    {
        var bytes = File.ReadAllBytes(Save("a.nii", new VoxelImage(new ImageGrid(1, 1, 2, new(0.001, 0.002, 0.003)), [1, 2, 3, 4, 5, 6], Components: 3)));
        bytes[123] = 1;
        Words(1006).CopyTo(bytes, 68);

        var field = ImageFile.Read(Save("a.nii", bytes));

        Assert.Equal([-1, -2, 3, -4, -5, 6], field.Voxels);
        Assert.True(field.Grid.Matches(new ImageGrid(1, 1, 2, new(1, 2, 3))));
    }

    [Fact]
    public void A_nifti_pair_is_read_and_analyze_is_refused()
    {
        var image = Ramp(Oblique());
        var bytes = File.ReadAllBytes(Save("a.nii", image));
        Save("b.img", bytes[352..]);
        Array.Clear(bytes, 108, 4);

        AssertSame(image, ImageFile.Read(Save("b.hdr", [.. bytes[..344], .. "ni1\0"u8])));
        AssertRefused("Analyze 7.5", () => ImageFile.Read(Save("b.hdr", [.. bytes[..344], 0, 0, 0, 0])));
    }

    [Fact]
    public void A_changed_byte_in_compressed_data_is_noticed()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(File.ReadAllBytes(Save("a.nii", Ramp(Oblique()))));
        }

        var bytes = packed.ToArray();
        bytes[^40] ^= 1;

        AssertRefused("a.nii.gz: the compressed data are damaged", () => ImageFile.Read(Save("a.nii.gz", bytes)));
    }

    private static void AssertRefusedCheaply(string path, string cause)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        AssertRefused(cause, () => ImageFile.Read(path));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }
}
