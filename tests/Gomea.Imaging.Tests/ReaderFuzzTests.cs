using System.Globalization;
using BitMiracle.LibTiff.Classic;
using Gomea.Imaging.Dicom;
using Gomea.Imaging.Points;
using Gomea.Optimization;
using ICSharpCode.SharpZipLib.BZip2;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.PixelFormats;

namespace Gomea.Imaging.Tests;

/// <summary>A damaged file gives an image or an <see cref="InputException"/>, and little memory is used either way.</summary>
public class ReaderFuzzTests : ImageFolder
{
    private const long MaxAllocatedBytes = 256 << 20;

    private static readonly int Mutations = int.Parse(Environment.GetEnvironmentVariable("GOMEA_FUZZ_MUTATIONS") ?? "300", CultureInfo.InvariantCulture);
    private static readonly string[] Tokens = ["-1", "0", "99999999999", "1e308", "NaN", "\n", " ", "\"", ",", "null", "(", "none"];

    [Theory]
    [InlineData("a.mha")]
    [InlineData("a.mhd")]
    [InlineData("a.nii")]
    [InlineData("a.nii.gz")]
    [InlineData("version2.nii")]
    [InlineData("raw.nrrd")]
    [InlineData("bzip2.nrrd")]
    [InlineData("a.png")]
    [InlineData("a.jpg")]
    [InlineData("palette.tif")]
    [InlineData("strips.tif")]
    [InlineData("tiles.tif")]
    [InlineData("frames.dcm")]
    [InlineData("rle.dcm")]
    [InlineData("lossless.dcm")]
    public void Mutated_images_are_read_or_refused(string name) => Fuzz(Generate(name), path =>
    {
        var image = ImageFile.Read(path);
        Assert.Equal(image.Voxels.Length, image.Grid.VoxelCount * image.Components * image.VolumeCount);
        Assert.True(image.Grid.WorldToIndex(default).IsFinite);
    });

    [Theory]
    [InlineData("id;x (cm);y (cm);z (cm)\n1;0,5;2;3\n2;4;5;6\n")]
    [InlineData("0 1.5 2 3\n1 4 5 6\n")]
    [InlineData("index\n2\n3 8 12\n8 15 25\n")]
    [InlineData("Point 0 ; OutputPoint = [ 1.5 2 3 ]\n")]
    [InlineData(PointFileTests.Markups)]
    [InlineData(PointFileTests.Fcsv)]
    public void Mutated_points_are_read_or_refused(string text) => Fuzz(Save("points", text), path =>
        Assert.All(PointFile.Read(path, new ImageGrid(99, 99, 99, Vector3D.One)).PointsMm, point => Assert.True(point.IsFinite)));

    [Fact]
    public void Mutated_structure_sets_are_read_or_refused()
    {
        Structure[] structures = [new(1, "A", null, null, null, [new(ContourKind.Closed, [new(0.5, 0.5, 1), new(6.5, 1, 1), new(3, 7.25, 1)])])];

        Fuzz(Save("rs", DicomWriter.Write(StructureSet.Write(new DicomDataSet(), structures))), path =>
            Assert.Contains(1, ImageInput.ReadMask(path, new ImageGrid(8, 8, 3, Vector3D.One)).Voxels));
    }

    private static void Fuzz(string path, Action<string> read)
    {
        var original = File.ReadAllBytes(path);
        read(path);
        for (var seed = 0; seed < Mutations; seed++)
        {
            File.WriteAllBytes(path, Mutate(original, new Random(seed)));
            var before = GC.GetAllocatedBytesForCurrentThread();

            var error = Record.Exception(() => read(path));

            Assert.True(error is null || (error is InputException && error.Message.StartsWith(Path.GetFileName(path), StringComparison.Ordinal)), $"Seed {seed}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MaxAllocatedBytes, $"Seed {seed} took too much memory: {error}");
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (var count = random.Next(1, 4); count > 0 && bytes.Length > 0; count--)
        {
            var at = random.Next(bytes.Length);
            byte[] Replace(int length, byte[] with) => [.. bytes[..at], .. with, .. bytes[Math.Min(at + length, bytes.Length)..]];
            bytes = random.Next(10) switch
            {
                0 => bytes[..at],
                1 => Replace(random.Next(1, 9), []),
                2 or 3 => Replace(random.Next(3), System.Text.Encoding.ASCII.GetBytes(Tokens[random.Next(Tokens.Length)])),
                4 or 5 => Replace(4, BitConverter.GetBytes(random.GetItems<int>([0, -1, int.MaxValue, int.MinValue, 0xFFFF, 0x7FC00000], 1)[0])),
                6 or 7 => Replace(1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                _ => Replace(1, [(byte)random.Next(256)]),
            };
        }

        return bytes;
    }

    private static byte[] Nifti2()
    {
        var bytes = new byte[544 + 24];
        (int Offset, long Value)[] fields = [(0, 540), (12, 2), (16, 3), (24, 4), (32, 3), (40, 2), (168, 544), (344, 1)];
        Assert.All(fields, field => Assert.True(BitConverter.TryWriteBytes(bytes.AsSpan(field.Offset), field.Value)));
        "n+2"u8.CopyTo(bytes.AsSpan(4));
        return bytes;
    }

    private string Generate(string name)
    {
        const string Nrrd = "NRRD0004\ntype: short\ndimension: 3\nsizes: 2 3 2\nendian: big\n";
        switch (name)
        {
            case "version2.nii":
                return Save(name, Nifti2());
            case "raw.nrrd":
                return Save(name, Nrrd + "kinds: vector domain domain\nspace directions: none (1,0) (0,2)\nspace origin: (1,2)\nbyte skip: 2\nencoding: raw\n\n", new byte[26]);
            case "bzip2.nrrd":
                using (var packed = new MemoryStream())
                {
                    BZip2.Compress(new MemoryStream(Words([.. Enumerable.Range(0, 12)])), packed, isStreamOwner: false, level: 1);
                    return Save(name, Nrrd + "spacings: 1 2 3\naxis mins: 0 0 1\nencoding: bzip2\n\n", packed.ToArray());
                }

            case "strips.tif" or "tiles.tif":
                return PictureTests.WriteTiff(PathOf(name), name == "tiles.tif" ? Compression.ADOBE_DEFLATE : Compression.LZW, name == "tiles.tif", pages: 2);
            case "a.png" or "a.jpg" or "palette.tif":
                return GeneratePicture(PathOf(name));
            case "frames.dcm" or "rle.dcm" or "lossless.dcm":
                return GenerateDicom(name);
            default:
                return Save(name, Ramp(Oblique()));
        }
    }

    private static string GeneratePicture(string path)
    {
        using var picture = Image.LoadPixelData<Rgb24>([.. Enumerable.Range(0, 3 * 16 * 12).Select(index => (byte)(index % 48 * 5))], 16, 12);
        if (path.EndsWith(".tif", StringComparison.Ordinal))
        {
            picture.Save(path, new TiffEncoder { BitsPerPixel = TiffBitsPerPixel.Bit4 });
        }
        else
        {
            picture.Save(path);
        }

        return path;
    }

    private string GenerateDicom(string name)
    {
        var file = Slice(0).Set(Tags.Rows, 1).Set(Tags.NumberOfFrames, 3).Set(RtTags.GridFrameOffsetVector, 0, 2, 4).Set(Tags.RescaleSlope, 2);
        var plain = Save("frames.dcm", DicomWriter.Write(file));
        if (name != "frames.dcm")
        {
            Run(name == "rle.dcm" ? "dcmcrle" : "dcmcjpeg", plain, PathOf(name));
        }

        return PathOf(name);
    }
}
