using System.Numerics;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Registration.Redistribution;

/// <summary>A trial that moves one of n points changes n - 1 pairs, and only those are computed, for a vector of solutions at a time.</summary>
internal sealed class RedistributionPopulation(RedistributionProblem problem, int size, WorkerTeam workers) : Population(problem, size, workers)
{
    /// <summary>
    /// Parting two points that nearly touched takes a huge term out of F_spread, and its rounding error stays behind.
    /// So the sum is made anew when it falls below this share of the highest value that it has passed through.
    /// </summary>
    private const double CancellationLimit = 1e-5;

    private readonly int count = problem.Front.Count;
    private readonly double[] highestSpread = new double[StrideFor(size)];
    private readonly double[] highestInTrial = new double[StrideFor(size)];
    private readonly List<int> moved = [];
    private readonly bool[] isMoved = new bool[problem.Front.Count];
    private readonly Sums[] before = new Sums[StrideFor(size) / Rows.Lanes];

    public override void Prepare(TrialBatch batch)
    {
        moved.ForEach(point => isMoved[point] = false);
        moved.Clear();
        foreach (var variable in batch.VariablesOf(0))
        {
            if (!isMoved[variable / 2])
            {
                isMoved[variable / 2] = true;
                moved.Add(variable / 2);
            }
        }

        for (var lane = 0; lane < Stride; lane += Rows.Lanes)
        {
            before[lane / Rows.Lanes] = IsActive(batch.Active, lane) ? SumMoved(lane) : default;
        }
    }

    public override void Try(TrialBatch batch)
    {
        for (var lane = 0; lane < Stride; lane += Rows.Lanes)
        {
            if (!IsActive(batch.Active, lane))
            {
                continue;
            }

            var sums = Sums.Load(Totals, lane, Stride) - before[lane / Rows.Lanes] + SumMoved(lane);
            var highest = highestSpread.At(lane);
            var stale = Vector.AndNot(batch.Active.Mask.At(lane), Vector.GreaterThan(sums.Spread, highest * CancellationLimit));
            highestInTrial.At(lane) = Vector.Max(highest, sums.Spread);
            if (stale != Vector<long>.Zero)
            {
                sums = Sums.Select(stale, SumAll(lane), sums);
                highestInTrial.At(lane) = Vector.ConditionalSelect(stale, sums.Spread, highestInTrial.At(lane));
            }

            sums.Store(batch.Outcomes, lane, Stride);
        }
    }

    public override void Keep(TrialBatch batch)
    {
        foreach (var slot in batch.Active.Slots)
        {
            highestSpread[slot] = batch.IsKept(0, slot) ? highestInTrial[slot] : highestSpread[slot];
        }
    }

    protected override void ComputeTotals(SlotSet slots)
    {
        for (var lane = 0; lane < Stride; lane += Rows.Lanes)
        {
            if (IsActive(slots, lane))
            {
                var sums = SumAll(lane);
                Sums.Select(slots.Mask.At(lane), sums, Sums.Load(Totals, lane, Stride)).Store(Totals, lane, Stride);
                highestSpread.At(lane) = Vector.ConditionalSelect(slots.Mask.At(lane), sums.Spread, highestSpread.At(lane));
            }
        }
    }

    protected override void CopyState(Population source, int from, int to) => highestSpread[to] = ((RedistributionPopulation)source).highestSpread[from];

    private static bool IsActive(SlotSet slots, int lane) => slots.Mask.At(lane) != Vector<long>.Zero;

    private Sums SumAll(int lane)
    {
        var sums = default(Sums);
        for (var point = 0; point < count; point++)
        {
            sums += SumPoint(point, lane, allMoved: true);
        }

        return sums;
    }

    private Sums SumMoved(int lane)
    {
        var sums = default(Sums);
        foreach (var point in moved)
        {
            sums += SumPoint(point, lane, allMoved: false);
        }

        return sums;
    }

    /// <summary>The terms that hold a point. A pair of moved points counts at the later one.</summary>
    private Sums SumPoint(int point, int lane, bool allMoved)
    {
        var (variables, stride) = (Variables, Stride);
        var (x, y) = (variables.At(2 * point * stride + lane), variables.At((2 * point + 1) * stride + lane));
        var distances = problem.DistancesFrom(point)[..(allMoved ? point : count)];
        Vector<double> spread = default, pairStress = default, cornerStress = default;
        for (var (other, at) = (0, lane); other < distances.Length; other++, at += 2 * stride)
        {
            if (other < point || !isMoved[other])
            {
                var (dx, dy) = (x - variables.At(at), y - variables.At(at + stride));
                var squared = dx * dx + dy * dy;
                var error = Vector.SquareRoot(squared) - new Vector<double>(distances[other]);
                spread += Vector<double>.One / (squared * squared);
                pairStress += error * error;
            }
        }

        for (var corner = 0; corner < 3; corner++)
        {
            var (dx, dy) = (x - new Vector<double>(Triangle.Corners[corner].X), y - new Vector<double>(Triangle.Corners[corner].Y));
            var error = Vector.SquareRoot(dx * dx + dy * dy) - new Vector<double>(problem.Front.Points[point][corner]);
            cornerStress += error * error;
        }

        return new Sums(spread, pairStress * (2.0 / (count - 1)) + cornerStress * (1.0 / 3), Triangle.CountOutside(x, y));
    }

    /// <summary>The three totals of a vector of solutions.</summary>
    private readonly record struct Sums(Vector<double> Spread, Vector<double> Stress, Vector<double> Outside)
    {
        public static Sums operator +(Sums a, Sums b) => new(a.Spread + b.Spread, a.Stress + b.Stress, a.Outside + b.Outside);

        public static Sums operator -(Sums a, Sums b) => new(a.Spread - b.Spread, a.Stress - b.Stress, a.Outside - b.Outside);

        public static Sums Load(double[] rows, int lane, int stride) => new(rows.At(lane), rows.At(stride + lane), rows.At(2 * stride + lane));

        public static Sums Select(Vector<long> mask, Sums a, Sums b) => new(
            Vector.ConditionalSelect(mask, a.Spread, b.Spread), Vector.ConditionalSelect(mask, a.Stress, b.Stress), Vector.ConditionalSelect(mask, a.Outside, b.Outside));

        public void Store(double[] rows, int lane, int stride) => (rows.At(lane), rows.At(stride + lane), rows.At(2 * stride + lane)) = (Spread, Stress, Outside);
    }
}
