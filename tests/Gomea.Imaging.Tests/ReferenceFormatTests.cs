using System.Globalization;
using Gomea.Imaging.Tables;
using Gomea.Optimization;

namespace Gomea.Imaging.Tests;

/// <summary>Files that other programs wrote, against what nibabel, pydicom, teem, tifffile and Pillow read from them.</summary>
public class ReferenceFormatTests
{
    private static readonly Dictionary<string, string> Refusals = new()
    {
        ["dicom/MR_small_jp2klossless.dcm"] = "JPEG 2000",
        ["dicom/MR_small_jpeg_ls_lossless.dcm"] = "JPEG-LS",
        ["dicom/MR_truncated.dcm"] = "cut short",
        ["dicom/rtstruct.dcm"] = "(RTSTRUCT) holds no pixel data",
        ["dicom-series/ct-gantry-tilt"] = "18.5 degrees off their normal (gantry tilt)",
        ["dicom-series/ct-gap"] = "uneven, from 1.25 to 202.5 mm",
        ["dicom-series/mr-rotating"] = "different orientations",
    };

    private static string Folder => Prerequisite.ReferenceData("registration/formats");

    [Fact]
    public void Every_reference_file_is_read_right_or_refused_by_name()
    {
        var rows = File.ReadAllLines(Path.Combine(Folder, "expected.csv")).Skip(1).Select(line => TableRow.Split(0, line, ',').Cells).ToArray();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var path = Path.Combine(Folder, row[0]);
            if (Refusals.TryGetValue(row[0], out var cause))
            {
                var message = Assert.Throws<InputException>(() => ImageFile.Read(path)).Message;
                Assert.StartsWith(Path.GetFileName(path) + ": ", message);
                Assert.Contains(cause, message);
            }
            else if (row[1].Length == 0)
            {
                Assert.Contains("converted to grey", Assert.Single(ImageFile.Read(path).Notes));
            }
            else
            {
                AssertAsExpected(ImageFile.Read(path), row);
            }
        });
    }

    [Fact]
    public void The_padding_of_a_lung_scan_is_raised_to_air()
    {
        var image = ImageInput.ReadScalar(Prerequisite.ReferenceData("registration/lung-ct-3d/moving.mha"));

        Assert.Equal(-1024, image.Statistics().Min);
        Assert.Contains("padding value -2048", Assert.Single(image.Notes));
    }

    [Fact]
    public void A_dose_grid_is_scaled_for_computing()
    {
        var dose = ImageInput.ReadScalar(Path.Combine(Folder, "dicom/rtdose.dcm"));

        Assert.Equal(1.254, dose.Statistics().Max, 1e-6);
    }

    private static void AssertAsExpected(VoxelImage image, string[] row)
    {
        var summary = ImageSummary.Of(image);
        double[] Column(int column) => [.. row[column].Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
        void AssertColumn(int column, params double[] actual) =>
            Assert.Equal(row[column].Length == 0 ? actual : Column(column), actual, (a, b) => Math.Abs(a - b) <= 1e-5 + 1e-6 * Math.Abs(a));

        AssertColumn(1, [.. summary.Size.Select(size => (double)size)]);
        AssertColumn(2, summary.Spacing);
        AssertColumn(3, summary.Origin);
        AssertColumn(4, summary.Direction);
        AssertColumn(5, summary.Min!.Value);
        AssertColumn(6, summary.Max!.Value);
        AssertColumn(7, summary.Mean!.Value);
        int[] probe = [.. Column(8).Select(index => (int)index), 0, 0];
        AssertColumn(9, image.Voxels[probe[3] * image.Grid.VoxelCount + image.Grid.Offset(probe[0], probe[1], probe[2])]);
    }
}
