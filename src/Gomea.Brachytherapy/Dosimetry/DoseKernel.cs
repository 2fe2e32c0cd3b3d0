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
    public const int RadialCells = 128;
    public const int AngularCells = 256;
    public const int RowLength = RadialCells + 1;
    public const int TableLength = (AngularCells + 1) * RowLength * 2;
    public const float KneeMm = 15;
    public const float SofteningMm2 = 0.25f;
    public const float Tiny = 1e-12f;

    // For each node, its value and the value at the next angle, so that one load gives all four corners of a cell.
    private readonly float[] table = new float[TableLength];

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

    public ReadOnlySpan<float> Table => table;

    /// <summary>Writes a row of dose rates in cGy / (h U), times <paramref name="factor"/>, for each chosen dwell position and one block of points.</summary>
    public void WriteRates(IReadOnlyList<DwellPosition> dwells, ReadOnlySpan<int> chosen, PointCloud points, int block, float factor, Span<float> rates)
    {
        var cells = new Cells(stackalloc int[PointCloud.BlockSize], stackalloc float[PointCloud.BlockSize], stackalloc float[PointCloud.BlockSize]);
        for (var row = 0; row < chosen.Length; row++)
        {
            var own = rates.Slice(row * PointCloud.BlockSize, PointCloud.BlockSize);
            Locate(dwells[chosen[row]], points, block, cells, own);
            Interpolate(cells, factor, own);
        }
    }

    // One division serves the radius, the angle and the inverse square. Offsets are clamped, so no input reads outside the table.
    private static void Locate(in DwellPosition dwell, PointCloud points, int block, in Cells cells, Span<float> falloff)
    {
        Vector<float> centreX = new((float)dwell.CentreMm.X), centreY = new((float)dwell.CentreMm.Y), centreZ = new((float)dwell.CentreMm.Z);
        Vector<float> axisX = new((float)dwell.Direction.X), axisY = new((float)dwell.Direction.Y), axisZ = new((float)dwell.Direction.Z);
        for (nuint index = 0, at = (nuint)(block * PointCloud.BlockSize); index < PointCloud.BlockSize; index += (nuint)Vector<float>.Count)
        {
            Vector<float> x = points.X.At((nint)(at + index)) - centreX, y = points.Y.At((nint)(at + index)) - centreY, z = points.Z.At((nint)(at + index)) - centreZ;
            var squared = Vector.MultiplyAddEstimate(x, x, Vector.MultiplyAddEstimate(y, y, z * z));
            var along = Vector.MultiplyAddEstimate(x, axisX, Vector.MultiplyAddEstimate(y, axisY, z * axisZ));
            var radius = Vector.SquareRoot(squared);
            var diamond = Vector.Abs(along) + Vector.SquareRoot(Vector.MaxNative(squared - along * along, new Vector<float>(Tiny)));
            Vector<float> kneed = radius + new Vector<float>(KneeMm), softened = squared + new Vector<float>(SofteningMm2);
            var inverse = Vector<float>.One / (kneed * softened * diamond);
            var column = Vector.MinNative(radius * RadialCells * (softened * diamond) * inverse, new Vector<float>(RadialCells - 0.001f));
            var row = (along * (kneed * softened) * inverse + Vector<float>.One) * (AngularCells / 2);
            Vector<float> firstColumn = Vector.Truncate(column), firstRow = Vector.Truncate(row);
            var offset = Vector.ConvertToInt32Native(firstRow * (2 * RowLength) + firstColumn + firstColumn);
            Vector.Clamp(offset, default, new Vector<int>(TableLength - 4)).StoreUnsafe(ref MemoryMarshal.GetReference(cells.Offsets), index);
            (column - firstColumn).StoreUnsafe(ref MemoryMarshal.GetReference(cells.Across), index);
            (row - firstRow).StoreUnsafe(ref MemoryMarshal.GetReference(cells.Down), index);
            (kneed * diamond * inverse).StoreUnsafe(ref MemoryMarshal.GetReference(falloff), index);
        }
    }

    // Four points at a time: their cells' corners are loaded and transposed, so that each vector holds one corner of all four.
    private void Interpolate(in Cells cells, float factor, Span<float> rates)
    {
        ref var nodes = ref MemoryMarshal.GetArrayDataReference(table);
        ref var offsets = ref Unsafe.As<int, uint>(ref MemoryMarshal.GetReference(cells.Offsets));
        ref var acrosses = ref MemoryMarshal.GetReference(cells.Across);
        ref var downs = ref MemoryMarshal.GetReference(cells.Down);
        ref var results = ref MemoryMarshal.GetReference(rates);
        for (nuint index = 0; index < PointCloud.BlockSize; index += 4)
        {
            Vector128<float> a = Vector128.LoadUnsafe(ref nodes, Unsafe.Add(ref offsets, index)), b = Vector128.LoadUnsafe(ref nodes, Unsafe.Add(ref offsets, index + 1));
            Vector128<float> c = Vector128.LoadUnsafe(ref nodes, Unsafe.Add(ref offsets, index + 2)), d = Vector128.LoadUnsafe(ref nodes, Unsafe.Add(ref offsets, index + 3));
            Vector128<float> evenAb = Evens(a, b), evenCd = Evens(c, d), oddAb = Odds(a, b), oddCd = Odds(c, d);
            var across = Vector128.LoadUnsafe(ref acrosses, index);
            var thisAngle = Blend(Evens(evenAb, evenCd), Odds(evenAb, evenCd), across);
            var nextAngle = Blend(Evens(oddAb, oddCd), Odds(oddAb, oddCd), across);
            (Vector128.LoadUnsafe(ref results, index) * factor * Blend(thisAngle, nextAngle, Vector128.LoadUnsafe(ref downs, index))).StoreUnsafe(ref results, index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Blend(Vector128<float> from, Vector128<float> to, Vector128<float> share) => Vector128.MultiplyAddEstimate(to - from, share, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Evens(Vector128<float> first, Vector128<float> second) => Sse.IsSupported
        ? Sse.Shuffle(first, second, 0b10_00_10_00)
        : Vector128.Narrow(first.AsUInt64(), second.AsUInt64()).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Odds(Vector128<float> first, Vector128<float> second) => Sse.IsSupported
        ? Sse.Shuffle(first, second, 0b11_01_11_01)
        : Vector128.Narrow(first.AsUInt64() >> 32, second.AsUInt64() >> 32).AsSingle();

    /// <summary>For each point of a block: where its cell starts in the table, and how far into the cell it lies.</summary>
    private readonly ref struct Cells(Span<int> offsets, Span<float> across, Span<float> down)
    {
        public Span<int> Offsets { get; } = offsets;

        public Span<float> Across { get; } = across;

        public Span<float> Down { get; } = down;
    }
}
