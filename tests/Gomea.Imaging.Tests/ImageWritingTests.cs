using CsCheck;

namespace Gomea.Imaging.Tests;

public class ImageWritingTests : ImageFolder
{
    [Theory]
    [InlineData("a.mha")]
    [InlineData("a.mhd")]
    [InlineData("a.nii")]
    [InlineData("a.NII.GZ")]
    public void What_is_written_is_read_back(string name) =>
        Gen.Select(Gen.Enum<VoxelType>(), Gen.Int[1, 3], Gen.Int[1, 2], Gen.Double[-4, 4], Gen.Bool).Sample(
            (type, sizeZ, components, angle, mirrored) =>
            {
                var direction = Rotation(new(1, angle, 2), angle).ScaleColumns(new(1, mirrored ? -1 : 1, 1));
                var image = Ramp(new ImageGrid(5, 4, sizeZ, new(0.7, 1.1, 2.5), new(3, -4, 5), direction), type, components);

                var read = ImageFile.Read(Save(name, image));

                AssertSame(image, read);
                Assert.Equal(type, read.StoredType);
                Assert.Empty(read.Notes);
            },
            seed: "0000000000aa",
            iter: 40,
            threads: 1);

    [Theory]
    [InlineData("a.mha", "b.nii.gz", 1)]
    [InlineData("a.nii.gz", "b.nrrd", 1)]
    [InlineData("a.nii", "b.mha", 3)]
    [InlineData("a.mha", "b.nii.gz", 3)]
    [InlineData("a.mhd", "b.nrrd", 3)]
    public void Itk_reads_our_images_and_vector_fields_and_we_read_its(string ours, string theirs, int components)
    {
        var image = Ramp(Oblique(), VoxelType.Float32, components);

        Run("plastimatch", components == 1
            ? ["convert", "--input", Save(ours, image), "--output-img", PathOf(theirs)]
            : ["xf-convert", "--input", Save(ours, image), "--output", PathOf(theirs), "--output-type", "vf", "--fixed", Save("grid.mha", Ramp(Oblique()))]);

        AssertSame(image, ImageFile.Read(PathOf(theirs)));
    }

    [Fact]
    public void Values_are_rounded_and_clamped_to_the_stored_type()
    {
        var image = new VoxelImage(new ImageGrid(2, 2, 1, Vector3D.One), [-3, 1.6f, 300, float.NaN], VoxelType.UInt8);

        Assert.Equal([0, 2, 255, 0], ImageFile.Read(Save("a.mha", image)).Voxels);
    }

    [Fact]
    public void Png_keeps_whole_numbers_and_stretches_the_rest()
    {
        var grid = new ImageGrid(3, 1, 1, Vector3D.One);

        Assert.Equal([0, 7, 255], ImageFile.Read(Save("a.png", new VoxelImage(grid, [0, 7, 255], VoxelType.UInt8))).Voxels);
        Assert.Equal([1, 300, 65535], ImageFile.Read(Save("b.png", new VoxelImage(grid, [1, 300, 65535], VoxelType.UInt16))).Voxels);
        Assert.Equal([0, 13107, 65535], ImageFile.Read(Save("c.png", new VoxelImage(grid, [-1, 0, 4], VoxelType.Int16))).Voxels);
        AssertRefused("one grey slice", () => Save("d.png", Ramp(Oblique())));
        AssertRefused("a.bmp: the name of an image to write must end in", () => Save("a.bmp", Ramp(grid)));
    }
}
