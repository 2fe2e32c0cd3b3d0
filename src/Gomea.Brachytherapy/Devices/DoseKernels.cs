using Gomea.Brachytherapy.Dosimetry;
using Gomea.Compute.Kernels;
using ILGPU;
using static Gomea.Brachytherapy.Dosimetry.DoseKernel;
using static Gomea.Brachytherapy.Dosimetry.PointCloud;

namespace Gomea.Brachytherapy.Devices;

/// <summary>The dose-rate matrix from a <see cref="DoseKernel"/>'s table, in blocks as on the CPU. An item is one rate.</summary>
/// <param name="dwells">For each dwell position, its centre and then its direction.</param>
/// <param name="points">Every point's x, then every y, then every z.</param>
internal readonly struct ComputeDoseRates(
    ArrayView<float> table, ArrayView<float> dwells, ArrayView<float> points, ArrayView<float> rates, int dwellCount, int pointCount, float factor) : IKernel
{
    public void Run(int item)
    {
        int dwell = item / BlockSize % dwellCount * 6, point = item / BlockSize / dwellCount * BlockSize + item % BlockSize;
        float x = points[point] - dwells[dwell], y = points[pointCount + point] - dwells[dwell + 1], z = points[2 * pointCount + point] - dwells[dwell + 2];
        float squared = x * x + y * y + z * z, along = x * dwells[dwell + 3] + y * dwells[dwell + 4] + z * dwells[dwell + 5];
        var radius = MathF.Sqrt(squared);
        var column = MathF.Min(RadialCells * radius / (radius + KneeMm), RadialCells - 0.001f);
        var row = (along / (MathF.Abs(along) + MathF.Sqrt(MathF.Max(squared - along * along, Tiny))) + 1) * (AngularCells / 2);
        var cell = Math.Max(0, Math.Min(((int)row * RowLength + (int)column) * 2, TableLength - 4));
        var across = column - (int)column;
        rates[item] = factor / (squared + SofteningMm2) * Blend(Blend(table[cell], table[cell + 2], across), Blend(table[cell + 1], table[cell + 3], across), row - (int)row);
    }

    private static float Blend(float from, float to, float share) => from + (to - from) * share;
}

/// <summary>A <see cref="TimeMatrix"/> and its plans' slots as one buffer: the slots, the dwell positions, then the bits of the times.</summary>
internal readonly struct PlanChanges(ArrayView<int> words, int planCount, int dwellCount)
{
    public int PlanCount => planCount;

    public int DwellCount => dwellCount;

    public int SlotOf(int plan) => words[plan];

    public int DwellOf(int column) => words[planCount + column];

    public float Seconds(int team, int column, int member) =>
        Interop.IntAsFloat((uint)words[planCount + dwellCount + (team * dwellCount + column) * TimeMatrix.TeamSize + member]);
}

/// <summary>
/// D' = D + ΔT Rᵀ (dissertation 5.2.6), with a row of doses for each slot. An item is one point for a team of four plans. All teams
/// of a block run together, so its rates come from memory once and then from the cache.
/// </summary>
/// <param name="carries">0 to start from no dose.</param>
internal readonly struct UpdateDoses(
    PlanChanges changes, ArrayView<float> rates, ArrayView<float> before, ArrayView<float> after, int dwellCount, int pointCount, int teamCount, int carries) : IKernel
{
    public void Run(int item)
    {
        int lane = item % BlockSize, team = item / BlockSize % teamCount, block = item / BlockSize / teamCount;
        int point = block * BlockSize + lane, plan = team * TimeMatrix.TeamSize;
        float a = Load(plan, point), b = Load(plan + 1, point), c = Load(plan + 2, point), d = Load(plan + 3, point);
        for (var column = 0; column < changes.DwellCount; column++)
        {
            var rate = rates[(block * dwellCount + changes.DwellOf(column)) * BlockSize + lane];
            a += changes.Seconds(team, column, 0) * rate;
            b += changes.Seconds(team, column, 1) * rate;
            c += changes.Seconds(team, column, 2) * rate;
            d += changes.Seconds(team, column, 3) * rate;
        }

        Store(plan, point, a);
        Store(plan + 1, point, b);
        Store(plan + 2, point, c);
        Store(plan + 3, point, d);
    }

    private float Load(int plan, int point) => carries != 0 && plan < changes.PlanCount ? before[changes.SlotOf(plan) * pointCount + point] : 0;

    private void Store(int plan, int point, float dose)
    {
        if (plan < changes.PlanCount)
        {
            after[changes.SlotOf(plan) * pointCount + point] = dose;
        }
    }
}

/// <summary>What to find among a stretch of a plan's doses: how many reach a level, or the dose at a rank from high to low.</summary>
/// <param name="Rank">Below 0 to count.</param>
internal readonly record struct DoseQuery(int First, int Count, int Rank, float LevelGy = 0);

/// <summary>
/// Dose-volume indices without a sort. An item is one query on one plan, and its answer is a count or the bits of a dose. Doses above
/// zero have the order of their bits, so four histograms, of one byte each, lead to exactly the dose at a rank.
/// </summary>
internal readonly struct MeasureDoses(PlanChanges changes, ArrayView<DoseQuery> queries, ArrayView<float> doses, ArrayView<int> answers, int queryCount, int pointCount) : IGroupKernel
{
    public void Run(int item, ArrayView<int> counters)
    {
        var query = queries[item % queryCount];
        int first = changes.SlotOf(item / queryCount) * pointCount + query.First, rank = query.Rank, answer = 0;
        for (var shift = query.Rank < 0 ? 0 : 24; shift >= 0; shift -= 8)
        {
            for (var bin = Group.IdxX; bin < IGroupKernel.Counters; bin += Group.DimX)
            {
                counters[bin] = 0;
            }

            Group.Barrier();
            Tally(query, first, shift, answer, counters);
            Group.Barrier();
            var found = IGroupKernel.Counters - 1;
            for (; found > 0 && rank >= counters[found]; found--)
            {
                rank -= counters[found];
            }

            answer = query.Rank < 0 ? counters[0] : (answer << 8) | found;
            Group.Barrier();
        }

        if (Group.IdxX == 0)
        {
            answers[item] = answer;
        }
    }

    // Most doses share their first byte, so a thread adds up a run of equal bins before it touches the counter.
    private void Tally(DoseQuery query, int first, int shift, int prefix, ArrayView<int> counters)
    {
        int bin = 0, run = 0;
        for (var i = Group.IdxX; i < query.Count; i += Group.DimX)
        {
            var dose = doses[first + i];
            var leading = query.Rank < 0 ? (dose >= query.LevelGy ? 0 : -1) : (dose > 0 ? (int)Interop.FloatAsInt(dose) : 0) >> shift;
            if (leading >> 8 == prefix)
            {
                if ((leading & 255) != bin)
                {
                    Atomic.Add(ref counters[bin], run);
                    bin = leading & 255;
                    run = 0;
                }

                run++;
            }
        }

        Atomic.Add(ref counters[bin], run);
    }
}

/// <summary>Copies one plan's doses. An item is a point.</summary>
internal readonly struct CopyDoses(ArrayView<float> source, ArrayView<float> target, int from, int to) : IKernel
{
    public void Run(int item) => target[to + item] = source[from + item];
}
