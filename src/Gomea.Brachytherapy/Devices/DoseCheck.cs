using Gomea.Brachytherapy.Dosimetry;
using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Imaging;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Devices;

/// <summary>Compares the dose kernels with the CPU path on a random implant, at sizes that fill no group, block or team.</summary>
internal static class DoseCheck
{
    private const int Dwells = 11, Points = 701, Plans = 6;
    private const double StrengthU = 40_000;

    private static readonly int[] AllDwells = [.. Enumerable.Range(0, Dwells)];
    private static readonly int[] AllPlans = [.. Enumerable.Range(0, Plans)];
    private static readonly DoseQuery[] Queries = [new(0, Points, -1, 1.5f), new(5, 130, -1, 3), new(0, Points, 0), new(0, Points, Points - 1), new(3, 517, 463), new(240, 1, 0)];

    public static IEnumerable<KernelCheck> Run(DeviceSession session, ulong seed)
    {
        var random = new RandomStream(seed);
        Vector3D Around(double spreadMm) => new Vector3D(random.NextNormal(), random.NextNormal(), random.NextNormal()) * spreadMm;
        var calculator = new DoseCalculator(SourceLibrary.All[0], StrengthU, [.. AllDwells.Select(_ => new DwellPosition(1, 0, Around(10), Around(1).Normalized()))]);
        var cloud = new PointCloud([.. Enumerable.Range(0, Points).Select(_ => Around(15))]);
        var rates = new DeviceDoseRates(session, calculator, AllDwells, [cloud]);
        yield return new("Dose rates", RateError(calculator, cloud, rates), 1e-3);

        // One plan has no dose, and so only ties. Two plans then change at three dwell positions, and one is copied.
        double[][] plans = [.. AllPlans.Select(plan => AllDwells.Select(_ => plan == 2 ? 0 : 10 * random.NextDouble()).ToArray())];
        var doses = new DeviceDoses(rates, Queries, Plans);
        var wrong = CountWrong(doses.Replace(Times(AllPlans, AllDwells, (plan, dwell) => plans[plan][dwell]), AllPlans).ToArray(), AllPlans, Read(doses, rates));
        int[] changed = [4, 1];
        var changes = Times(changed, [9, 0, 5], (plan, dwell) => -plans[plan][dwell] + (plans[plan][dwell] = 10 * random.NextDouble()));
        var tried = doses.Try(changes, changed).ToArray();
        doses.Keep(changes, changed);
        doses.CopyFrom(doses, 4, 0);
        plans[0] = plans[4];

        var found = Read(doses, rates);
        yield return new("Dose update", AllPlans.Max(plan => KernelCheck.ErrorOf(Widen(calculator.DosesGy(cloud, plans[plan], WorkerTeam.Single)), Widen(found[plan]))), 1e-3);
        yield return new("Dose-volume indices", (wrong + CountWrong(tried, changed, found)) / (double)((Plans + changed.Length) * Queries.Length), 0);
    }

    private static double[] Widen(float[] values) => Array.ConvertAll(values, value => (double)value);

    private static double RateError(DoseCalculator calculator, PointCloud cloud, DeviceDoseRates rates)
    {
        float[] expected = new float[Dwells * rates.PointCount], found = new float[expected.Length];
        for (var block = 0; block < cloud.BlockCount; block++)
        {
            calculator.WriteRates(AllDwells, cloud, block, expected.AsSpan(block * Dwells * PointCloud.BlockSize));
        }

        // The floor is for the points that fill up the last block, which get next to nothing.
        rates.Rates.Read(found);
        return expected.Zip(found, (rate, other) => float.IsFinite(other) ? Math.Abs(other - rate) / (rate + 1e-9) : double.PositiveInfinity).Max();
    }

    private static TimeMatrix Times(int[] plans, int[] dwells, Func<int, int, double> seconds)
    {
        var times = new TimeMatrix(plans.Length, dwells.Length);
        times.Reset(plans.Length, dwells);
        for (var i = 0; i < plans.Length * dwells.Length; i++)
        {
            var (row, column) = Math.DivRem(i, dwells.Length);
            times[row, column] = (float)seconds(plans[row], dwells[column]);
        }

        return times;
    }

    private static float[][] Read(DeviceDoses doses, DeviceDoseRates rates)
    {
        var all = new float[Plans * rates.PointCount];
        doses.Doses.Read(all);
        return [.. all.Chunk(rates.PointCount).Select(row => row[..Points])];
    }

    // On the device's own doses, the answers must be the CPU's to the bit.
    private static int CountWrong(int[] answers, int[] slots, float[][] doses) => slots
        .SelectMany(slot => Queries.Select(query => Answer(query, doses[slot].AsSpan(query.First, query.Count))))
        .Zip(answers).Count(pair => pair.First != pair.Second);

    private static int Answer(DoseQuery query, ReadOnlySpan<float> doses) =>
        query.Rank < 0 ? DoseSelection.CountAtLeast(doses, query.LevelGy) : BitConverter.SingleToInt32Bits(DoseSelection.AtRank(doses, query.Rank));
}
