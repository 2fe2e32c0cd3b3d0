using System.IO.Compression;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>Writes NIfTI-1. The geometry becomes RAS; vectors stay LPS under the plain vector intent, which is how ITK reads them.</summary>
internal static class NiftiWriter
{
    private const short VectorIntent = 1007;
    private const short ScannerCoordinates = 1;
    private const byte Millimetres = 2;

    public static void Write(VoxelImage image, string path, bool compress)
    {
        var header = Header(image);
        using var file = File.Create(path);
        using Stream content = compress ? new GZipStream(file, CompressionLevel.Fastest) : file;
        content.Write(header);
        if (image.Components == 1)
        {
            VoxelCodec.Write(content, image.StoredType, image.Voxels);
            return;
        }

        var plane = new float[image.Grid.VoxelCount];
        for (var component = 0; component < image.Components; component++)
        {
            for (var i = 0; i < plane.Length; i++)
            {
                plane[i] = image.Voxels[i * image.Components + component];
            }

            VoxelCodec.Write(content, image.StoredType, plane);
        }
    }

    private static byte[] Header(VoxelImage image)
    {
        var grid = image.Grid;
        if (Math.Max(grid.SizeX, Math.Max(grid.SizeY, grid.SizeZ)) > short.MaxValue)
        {
            throw new InputException($"NIfTI-1 holds at most {short.MaxValue} voxels along an axis. Write MetaImage.");
        }

        var header = new byte[NiftiHeader.Version1Bytes + 4];
        var rank = image.Components > 1 ? 5 : grid.IsFlat ? 2 : 3;
        BitConverter.TryWriteBytes(header, NiftiHeader.Version1Bytes);
        PutShorts(header, 40, rank, grid.SizeX, grid.SizeY, grid.SizeZ, 1, image.Components, 1, 1);
        PutShorts(header, 68, image.Components > 1 ? VectorIntent : 0, NiftiFormat.TypeCodes[(int)image.StoredType], 8 * image.StoredType.ByteCount());
        PutFloats(header, 108, header.Length, 1, 0);
        header[123] = Millimetres;
        PutGeometry(header, grid);
        "n+1"u8.CopyTo(header.AsSpan(344));
        return header;
    }

    private static void PutGeometry(byte[] header, ImageGrid grid)
    {
        var direction = new Matrix3D(grid.Direction.X.SwapRasAndLps(), grid.Direction.Y.SwapRasAndLps(), grid.Direction.Z.SwapRasAndLps());
        var origin = grid.OriginMm.SwapRasAndLps();
        var handedness = Math.Sign(direction.Determinant);
        var orthogonal = Math.Abs(direction.Determinant) > 1 - 1e-6;
        PutFloats(header, 76, [handedness, .. grid.SpacingMm.ToArray(), 1, 1, 1, 1]);
        PutShorts(header, 252, orthogonal ? ScannerCoordinates : 0, ScannerCoordinates);
        PutFloats(header, 256, [.. QuaternionAxis(direction with { Z = direction.Z * handedness }).ToArray(), .. origin.ToArray()]);
        var rows = direction.ScaleColumns(grid.SpacingMm).Transposed();
        PutFloats(header, 280, [.. rows.X.ToArray(), origin.X, .. rows.Y.ToArray(), origin.Y, .. rows.Z.ToArray(), origin.Z]);
    }

    /// <summary>The parts b, c and d of a rotation's unit quaternion, with a at least 0.</summary>
    private static Vector3D QuaternionAxis(Matrix3D r)
    {
        // Each row is the quaternion times four times one of its parts. The longest is the most accurate.
        double[][] rows =
        [
            [1 + r[0, 0] + r[1, 1] + r[2, 2], r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]],
            [r[2, 1] - r[1, 2], 1 + r[0, 0] - r[1, 1] - r[2, 2], r[0, 1] + r[1, 0], r[0, 2] + r[2, 0]],
            [r[0, 2] - r[2, 0], r[0, 1] + r[1, 0], 1 - r[0, 0] + r[1, 1] - r[2, 2], r[1, 2] + r[2, 1]],
            [r[1, 0] - r[0, 1], r[0, 2] + r[2, 0], r[1, 2] + r[2, 1], 1 - r[0, 0] - r[1, 1] + r[2, 2]],
        ];
        static double Length(double[] row) => Math.Sqrt(row.Sum(part => part * part));
        var best = rows.MaxBy(Length)!;
        return Vector3D.From(best.AsSpan(1)) / (best[0] < 0 ? -Length(best) : Length(best));
    }

    private static void PutShorts(byte[] header, int offset, params ReadOnlySpan<int> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            BitConverter.TryWriteBytes(header.AsSpan(offset + 2 * i), (short)values[i]);
        }
    }

    private static void PutFloats(byte[] header, int offset, params ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            BitConverter.TryWriteBytes(header.AsSpan(offset + 4 * i), (float)values[i]);
        }
    }
}
