using BitMiracle.LibTiff.Classic;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Gomea.Imaging.Tests;

public class PictureTests : ImageFolder
{
    /// <summary>Pages of 20 × 18 signed pixels, each of the value 1000 page + 20 y + x - 5.</summary>
    internal static string WriteTiff(string path, Compression compression, bool tiled, int pages)
    {
        using var tiff = Tiff.Open(path, "w");
        for (var page = 0; page < pages; page++)
        {
            (TiffTag, object)[] layout = tiled ? [(TiffTag.TILEWIDTH, 16), (TiffTag.TILELENGTH, 16)] : [(TiffTag.ROWSPERSTRIP, 16)];
            (TiffTag, object)[] fields =
            [
                (TiffTag.IMAGEWIDTH, 20), (TiffTag.IMAGELENGTH, 18), (TiffTag.BITSPERSAMPLE, 16), (TiffTag.SAMPLESPERPIXEL, 1), (TiffTag.SAMPLEFORMAT, SampleFormat.INT),
                (TiffTag.PHOTOMETRIC, Photometric.MINISBLACK), (TiffTag.PLANARCONFIG, PlanarConfig.CONTIG), (TiffTag.COMPRESSION, compression), .. layout,
            ];
            Assert.All(fields, field => Assert.True(tiff.SetField(field.Item1, field.Item2)));
            var (width, across) = tiled ? (16, 2) : (20, 1);
            for (var block = 0; block < 2 * across; block++)
            {
                var corner = 1000 * page + 20 * 16 * (block / across) + 16 * (block % across) - 5;
                var bytes = Words([.. Enumerable.Range(0, width * (tiled || block == 0 ? 16 : 2)).Select(index => corner + 20 * (index / width) + index % width)]);
                _ = tiled ? tiff.WriteEncodedTile(block, bytes, bytes.Length) : tiff.WriteEncodedStrip(block, bytes, bytes.Length);
            }

            tiff.WriteDirectory();
        }

        return path;
    }

    [Theory]
    [InlineData(Compression.NONE, false, 1)]
    [InlineData(Compression.LZW, true, 1)]
    [InlineData(Compression.PACKBITS, false, 3)]
    [InlineData(Compression.ADOBE_DEFLATE, true, 3)]
    public void Tiff_strips_tiles_and_pages_are_put_together(Compression compression, bool tiled, int pages)
    {
        var image = ImageFile.Read(WriteTiff(PathOf("a.tif"), compression, tiled, pages));

        Assert.Equal(Enumerable.Range(0, 360 * pages).Select(index => 1000f * (index / 360) + index % 360 - 5), image.Voxels);
    }

    [Theory]
    [InlineData("a.png")]
    [InlineData("a.jpg")]
    [InlineData("a.tif")]
    public void Colour_becomes_luma_and_a_cut_file_is_refused(string name)
    {
        using var picture = new Image<Rgb24>(64, 48, new Rgb24(200, 100, 50));
        picture.Save(PathOf(name));

        var image = ImageFile.Read(PathOf(name));

        Assert.All(image.Voxels, value => Assert.Equal(124.2, value, 1.0));
        Assert.Contains("converted to grey", Assert.Single(image.Notes));
        var bytes = File.ReadAllBytes(PathOf(name));
        AssertRefused("cut short", () => ImageFile.Read(Save(name, bytes[..^(name == "a.tif" ? bytes.Length / 2 : 30)])));
    }

    [Fact]
    public void A_picture_that_claims_too_many_pixels_is_refused()
    {
        using var picture = new Image<L8>(8, 8);
        picture.Save(PathOf("a.jpg"));
        var bytes = File.ReadAllBytes(PathOf("a.jpg"));
        bytes.AsSpan(bytes.AsSpan().IndexOf<byte>([0xFF, 0xC0]) + 5, 4).Fill(0x30);

        AssertRefused("the limit for a picture is 8192 × 8192", () => ImageFile.Read(Save("a.jpg", bytes)));
    }
}
