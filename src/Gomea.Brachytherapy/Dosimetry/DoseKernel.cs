using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Gomea.Optimization.Problems;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>
/// A source's dose rates without trigonometry. The rate times the squared distance is smooth, and is tabulated over
/// r / (r + 15 mm) and along / (|along| + away), which are close to the radius and the angle where that matters.
/// </summary>
internal sealed class DoseKernel
{
    private const int RadialCells = 128;
    private const int AngularCells = 256;
    private const int RowLength = RadialCells + 1;
    private const float KneeMm = 15;
    private const float SofteningMm2 = 0.25f;
    private const float Tiny = 1e-12f;

    // For each node, its value and the value at the next angle, so that one load gives all four corners of a cell.
    private readonly float[] table = new float[(AngularCells + 1) * RowLength * 2];

    public DoseKernel(SourceModel source)
    {
        for (var row = 0; row <= AngularCells; row++)
        {
            var along = 2.0 * row / AngularCells - 1;
            var away = 1 - Math.Abs(along);
            for (var column = 0; column < RadialCells; column++)
            {
                var radiusMm = (double)KneeMm * column / (RadialCells - column);
                var scale = radiusMm / double.Hypot(along, away);
                var value = (float)(source.DoseRate(along * scale, away * scale) * (radiusMm * radiusMm + SofteningMm2));
                table[(row * RowLength + column) * 2] = value;
                table[(Math.Max(row - 1, 0) * RowLength + column) * 2 + 1] = value;
            }
        }
    }

    /// <summary>Writes the dose rate in cGy / (h U), times <paramref name="factor"/>, for one block of points.</summary>
    public void WriteRates(in DwellPosition dwell, PointCloud points, int block, float factor, Span<float> rates)
    {
        Span<int> cells = stackalloc int[PointCloud.BlockSize];
        Span<float> across = stackalloc float[PointCloud.BlockSize];
        Span<float> down = stackalloc float[PointCloud.BlockSize];
        rates = rates[..PointCloud.BlockSize];
        Locate(dwell, points, block, factor, cells, across, down, rates);
        Interpolate(cells, across, down, rates);
    }

    private static void Locate(in DwellPosition dwell, PointCloud points, int block, float factor, Span<int> cells, Span<float> across, Span<float> down, Span<float> falloff)
    {
        Vector<float> centreX = new((float)dwell.CentreMm.X), centreY = new((float)dwell.CentreMm.Y), centreZ = new((float)dwell.CentreMm.Z);
        Vector<float> axisX = new((float)dwell.Direction.X), axisY = new((float)dwell.Direction.Y), axisZ = new((float)dwell.Direction.Z);
        for (var index = 0; index < PointCloud.BlockSize; index += Vector<float>.Count)
        {
            var at = block * PointCloud.BlockSize + index;
            Vector<float> x = points.X.At(at) - centreX, y = points.Y.At(at) - centreY, z = points.Z.At(at) - centreZ;
            var squared = x * x + y * y + z * z;
            var along = x * axisX + y * axisY + z * axisZ;
            var away = Vector.SquareRoot(Vector.MaxNative(squared - along * along, new Vector<float>(Tiny)));
            var radius = Vector.SquareRoot(squared);
            var column = Vector.MinNative(radius * RadialCells / (radius + new Vector<float>(KneeMm)), new Vector<float>(RadialCells - 0.001f));
            var row = (along / (Vector.Abs(along) + away) + Vector<float>.One) * (AngularCells / 2);
            Vector<float> firstColumn = Vector.Floor(column), firstRow = Vector.Floor(row);
            Vector.ConvertToInt32((firstRow * RowLength + firstColumn) * 2).CopyTo(cells[index..]);
            (column - firstColumn).CopyTo(across[index..]);
            (row - firstRow).CopyTo(down[index..]);
            (new Vector<float>(factor) / (squared + new Vector<float>(SofteningMm2))).CopyTo(falloff[index..]);
        }
    }

    // Four points at a time: their cells' corners are loaded and transposed, so that each vector holds one corner of all four.
    private void Interpolate(ReadOnlySpan<int> cells, ReadOnlySpan<float> across, ReadOnlySpan<float> down, Span<float> rates)
    {
        var quads = MemoryMarshal.Cast<float, Vector128<float>>(rates);
        var acrossQuads = MemoryMarshal.Cast<float, Vector128<float>>(across);
        var downQuads = MemoryMarshal.Cast<float, Vector128<float>>(down);
        for (var quad = 0; quad < quads.Length; quad++)
        {
            var four = cells.Slice(quad * 4, 4);
            Vector128<float> a = Vector128.Create(table, four[0]), b = Vector128.Create(table, four[1]);
            Vector128<float> c = Vector128.Create(table, four[2]), d = Vector128.Create(table, four[3]);
            Vector128<float> evenAb = Evens(a, b), evenCd = Evens(c, d), oddAb = Odds(a, b), oddCd = Odds(c, d);
            var thisAngle = Vector128.Lerp(Evens(evenAb, evenCd), Odds(evenAb, evenCd), acrossQuads[quad]);
            var nextAngle = Vector128.Lerp(Evens(oddAb, oddCd), Odds(oddAb, oddCd), acrossQuads[quad]);
            quads[quad] *= Vector128.Lerp(thisAngle, nextAngle, downQuads[quad]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Evens(Vector128<float> first, Vector128<float> second) => Sse.IsSupported
        ? Sse.Shuffle(first, second, 0b10_00_10_00)
        : Vector128.Narrow(first.AsUInt64(), second.AsUInt64()).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Odds(Vector128<float> first, Vector128<float> second) => Sse.IsSupported
        ? Sse.Shuffle(first, second, 0b11_01_11_01)
        : Vector128.Narrow(first.AsUInt64() >> 32, second.AsUInt64() >> 32).AsSingle();
}
