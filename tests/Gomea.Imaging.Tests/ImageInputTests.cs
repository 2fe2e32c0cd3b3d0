using Gomea.Imaging.Dicom;
using Gomea.Imaging.Points;

namespace Gomea.Imaging.Tests;

public class ImageInputTests : ImageFolder
{
    private static readonly ImageGrid Square = new(2, 2, 1, Vector3D.One);

    [Theory]
    [InlineData(new[] { float.NaN, 3, float.PositiveInfinity, 5 }, new float[] { 3, 3, 3, 5 }, 1)]
    [InlineData(new float[] { -2048, -1000, 40, -2048 }, new float[] { -1000, -1000, 40, -1000 }, 1)]
    [InlineData(new float[] { -3000, -2500, -1900, 800 }, new float[] { -3000, -2500, -1900, 800 }, 0)]
    [InlineData(new float[] { -1024, -1024, 0, 800 }, new float[] { -1024, -1024, 0, 800 }, 0)]
    public void Padding_and_undefined_voxels_get_the_lowest_true_value(float[] stored, float[] expected, int noteCount)
    {
        var image = ImageInput.ReadScalar(Save("a.mha", new VoxelImage(Square, stored)));

        Assert.Equal(expected, image.Voxels);
        Assert.Equal(noteCount, image.Notes.Count);
    }

    [Fact]
    public void What_is_not_one_scalar_volume_is_refused()
    {
        const string TimeSeries = "NDims = 4\nDimSize = 1 1 1 2\nElementType = MET_UCHAR\nElementDataFile = LOCAL\nab";

        AssertRefused("series of 2 volumes", () => ImageInput.ReadScalar(Save("a.mha", TimeSeries)));
        AssertRefused("vector field", () => ImageInput.ReadScalar(Save("a.mha", Ramp(Oblique(), VoxelType.Float32, 3))));
        AssertRefused("every voxel is NaN", () => ImageInput.ReadScalar(Save("a.mha", new VoxelImage(Square, [.. Enumerable.Repeat(float.NaN, 4)]))));
        AssertRefused("this holds 0.5", () => ImageInput.ReadLabels(Save("a.mha", new VoxelImage(Square, [0, 0.5f, 1, 2]))));
        AssertRefused("gone.nii: there is no such file", () => ImageInput.ReadScalar(PathOf("gone.nii")));
    }

    [Fact]
    public void An_oblique_slice_and_its_points_get_the_same_two_coordinates()
    {
        var inSpace = new ImageGrid(6, 5, 1, new(0.5, 2, 4), new(-10, 20, 7), Rotation(new(1, 2, 3), 0.7));
        PointFile.Write(new PointList([inSpace.IndexToWorld(new(4, 1, 0))], 3), PathOf("a.csv"));

        var grid = ImageInput.ReadScalar(Save("a.mha", Ramp(inSpace))).Grid;
        var points = PointFile.Read(PathOf("a.csv"), grid);

        Assert.True(grid.IsFlat);
        Assert.Equal(2, points.Dimension);
        Assert.Equal(0, (grid.WorldToIndex(points.PointsMm[0]) - new Vector3D(4, 1, 0)).Length, 1e-9);
    }

    [Fact]
    public void A_mask_is_brought_onto_its_image()
    {
        var grid = new ImageGrid(2, 2, 1, new(2, 2, 1), new(10, 10, 0));
        var mirrored = new ImageGrid(2, 2, 1, new(2, 2, 1), new(12, 10, 0), Matrix3D.Identity.ScaleColumns(new(-1, 1, 1)));

        Assert.Equal([0, 1, 0, 0], ImageInput.ReadMask(Save("a.mha", new VoxelImage(mirrored, [7, 0, 0, 0])), grid).Voxels);
        Assert.Equal([1, 0, 0, 0], ImageInput.ReadMask(Save("a.png", new VoxelImage(Square, [255, 0, 0, 0], VoxelType.UInt8)), grid).Voxels);
        AssertRefused("the mask is empty where the image lies", () => ImageInput.ReadMask(Save("a.mha", new VoxelImage(Square, [1, 1, 1, 1])), grid));
    }

    [Fact]
    public void A_structure_becomes_a_mask_with_its_hole_and_a_list_of_named_points()
    {
        static Contour Box(double low, double high, double z) => new(ContourKind.Closed, [new(low, low, z), new(high, low, z), new(high, high, z), new(low, high, z)]);
        Structure[] structures = [new(1, "Ring", null, null, null, [Box(0.5, 5.5, 2), Box(2.5, 3.5, 2), Box(0.5, 2.5, 4)]), new(2, "Dot", null, null, null, [Box(0, 1, 0)])];
        var path = Save("rs", DicomWriter.Write(StructureSet.Write(new DicomDataSet(), structures)));
        var grid = new ImageGrid(8, 8, 4, new(1, 1, 2));

        var mask = ImageInput.ReadMask(path, grid, "ring");

        Assert.Equal([0, 24, 4, 0], mask.Voxels.Chunk(64).Select(slice => slice.Sum()));
        Assert.Equal(0, mask[3, 3, 1]);
        Assert.Equal([.. Enumerable.Repeat("Dot", 4), .. Enumerable.Repeat("Ring", 12)], PointFile.Read(path, grid).Names!);
        AssertRefused("'Ring', 'Dot'", () => ImageInput.ReadMask(path, grid));
    }

    [Fact]
    public void Linear_resampling_is_exact_on_a_linear_image_and_nearest_makes_no_new_labels()
    {
        var grid = Oblique();
        var slope = new Vector3D(1, -2, 0.5);
        var image = new VoxelImage(grid, [.. Enumerable.Range(0, 120).Select(i => (float)grid.IndexToWorld(new(i % 6, i / 6 % 5, i / 30)).Dot(slope))]);
        var inside = new ImageGrid(2, 2, 2, Vector3D.One / 4, grid.CentreMm);
        var shift = new Vector3D(-0.1, 0.2, 0);

        Assert.Equal((inside.IndexToWorld(Vector3D.One) + shift).Dot(slope), Resampling.Onto(image, inside, Interpolation.Linear, map: point => point + shift)[1, 1, 1], 1e-4);
        Assert.Subset(image.Voxels.ToHashSet(), Resampling.Onto(image, inside, Interpolation.Nearest).Voxels.ToHashSet());
        Assert.All(Resampling.Onto(image, Square, Interpolation.Linear, fill: -7).Voxels, value => Assert.Equal(-7, value));
    }
}
