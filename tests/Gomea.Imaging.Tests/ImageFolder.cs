using System.Diagnostics;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;

namespace Gomea.Imaging.Tests;

/// <summary>A temporary folder, and the small images that tests put in it.</summary>
public abstract class ImageFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gomea-images-");

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static Matrix3D Rotation(Vector3D axis, double angle)
    {
        axis = axis.Normalized();
        Vector3D Turn(Vector3D v) => v * Math.Cos(angle) + axis.Cross(v) * Math.Sin(angle) + axis * (axis.Dot(v) * (1 - Math.Cos(angle)));
        return new(Turn(new(1, 0, 0)), Turn(new(0, 1, 0)), Turn(new(0, 0, 1)));
    }

    /// <summary>Every value differs from its neighbours, so that a flip or a swap shows.</summary>
    private protected static VoxelImage Ramp(ImageGrid grid, VoxelType type = VoxelType.Int16, int components = 1) =>
        new(grid, [.. Enumerable.Range(0, grid.VoxelCount * components).Select(index => (float)(index * 7 % 113))], type, components);

    private protected static ImageGrid Oblique() => new(6, 5, 4, new(0.5, 1.25, 3), new(-10, 20.5, 7), Rotation(new(1, 2, 3), 0.7));

    /// <summary>An axial CT slice of 4 × 3 pixels whose stored values count up from <paramref name="first"/>.</summary>
    private protected static DicomDataSet Slice(double zMm, int first = 0) => new DicomDataSet(FormattableString.Invariant($"slice{zMm}"))
        .Set(Tags.SopClassUid, "1.2.840.10008.5.1.4.1.1.2").Set(Tags.SopInstanceUid, Uids.FromName($"{zMm} {first}"))
        .Set(Tags.Modality, "CT").Set(Tags.SeriesInstanceUid, "1.2.3")
        .Set(Tags.ImagePositionPatient, 10, 20, zMm).Set(Tags.ImageOrientationPatient, 1, 0, 0, 0, 1, 0).Set(Tags.PixelSpacing, 2, 0.5)
        .Set(Tags.SamplesPerPixel, 1).Set(Tags.PhotometricInterpretation, "MONOCHROME2").Set(Tags.Rows, 3).Set(Tags.Columns, 4)
        .Set(Tags.BitsAllocated, 16).Set(Tags.BitsStored, 16).Set(Tags.HighBit, 15).Set(Tags.PixelRepresentation, 1)
        .SetBytes(Tags.PixelData, Words([.. Enumerable.Range(first, 12)]));

    private protected static byte[] Words(params int[] values) => [.. values.SelectMany(value => BitConverter.GetBytes((short)value))];

    private protected static void AssertRefused(string cause, Func<object> read) => Assert.Contains(cause, Assert.Throws<InputException>(read).Message);

    private protected static void AssertSame(VoxelImage expected, VoxelImage actual)
    {
        Assert.True(expected.Grid.Matches(actual.Grid), "The grids differ.");
        Assert.Equal(expected.Components, actual.Components);
        Assert.Equal(expected.Voxels, actual.Voxels, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private protected static void Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(Prerequisite.Program(program), arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
    }

    private protected string PathOf(string name)
    {
        var path = Path.Combine(folder.FullName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private protected string Save(string name, string text, params byte[] data) => Save(name, [.. System.Text.Encoding.UTF8.GetBytes(text), .. data]);

    private protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    private protected string Save(string name, VoxelImage image)
    {
        ImageFile.Write(image, PathOf(name));
        return PathOf(name);
    }
}
