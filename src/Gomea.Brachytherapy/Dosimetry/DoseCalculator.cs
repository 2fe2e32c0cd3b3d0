using Gomea.Imaging;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>The TG-43 dose of an implant, for any dwell times. Times are seconds at every dwell position.</summary>
/// <param name="strengthU">The air-kerma strength, in µGy m² / h.</param>
internal sealed class DoseCalculator(SourceModel source, double strengthU, IReadOnlyList<DwellPosition> dwells)
{
    // From cGy / (h U) to Gy / s.
    private readonly double factor = strengthU / 100 / 3600;

    public IReadOnlyList<DwellPosition> Dwells { get; } = dwells;

    /// <summary>The source's table, and the factor that turns its values into Gy / s.</summary>
    public (DoseKernel Kernel, float Factor) Tabulated => (source.Kernel, (float)factor);

    /// <summary>The dose rate in Gy / s, straight from the formalism in double precision.</summary>
    public double DoseRate(int dwell, Vector3D pointMm)
    {
        var offset = pointMm - Dwells[dwell].CentreMm;
        return factor * source.DoseRate(offset.Dot(Dwells[dwell].Direction), offset.Cross(Dwells[dwell].Direction).Length);
    }

    public double DoseGy(Vector3D pointMm, IReadOnlyList<double> seconds) => seconds.Select((time, dwell) => time * DoseRate(dwell, pointMm)).Sum();

    /// <summary>Writes a row of dose rates in Gy / s for each of some dwell positions, for one block of points.</summary>
    public void WriteRates(ReadOnlySpan<int> chosen, PointCloud points, int block, Span<float> rates) =>
        source.Kernel.WriteRates(Dwells, chosen, points, block, (float)factor, rates);

    public float[] DosesGy(PointCloud points, double[] seconds, WorkerTeam workers)
    {
        float[][] doses = [new float[points.Count]];
        WriteDoses(points, [seconds], doses, workers);
        return doses[0];
    }

    /// <summary>
    /// The doses of many plans in one blocked product, without keeping the dose rates. A plan's doses do not depend on
    /// the other plans.
    /// </summary>
    public void WriteDoses(PointCloud points, IReadOnlyList<double[]> plans, IReadOnlyList<float[]> dosesGy, WorkerTeam workers)
    {
        int[] used = [.. Enumerable.Range(0, Dwells.Count).Where(dwell => plans.Any(plan => plan[dwell] != 0))];
        var times = new TimeMatrix(plans.Count, used.Length);
        times.Reset(plans.Count, [.. Enumerable.Range(0, used.Length)]);
        for (var plan = 0; plan < plans.Count; plan++)
        {
            for (var column = 0; column < used.Length; column++)
            {
                times[plan, column] = (float)plans[plan][used[column]];
            }
        }

        var scratch = new float[workers.Count][];
        workers.For(points.BlockCount, (block, worker) =>
        {
            var rates = scratch[worker] ??= new float[used.Length * PointCloud.BlockSize];
            WriteRates(used, points, block, rates);
            WriteBlock(rates, times, block * PointCloud.BlockSize, Math.Min(PointCloud.BlockSize, points.Count - block * PointCloud.BlockSize), dosesGy);
        });
    }

    /// <summary>Writes each plan's doses at <paramref name="count"/> points of a block, from <paramref name="firstPoint"/> on.</summary>
    public static void WriteBlock(ReadOnlySpan<float> rates, TimeMatrix times, int firstPoint, int count, IReadOnlyList<float[]> dosesGy)
    {
        Span<float> tile = stackalloc float[DoseProduct.TileSize];
        for (var plan = 0; plan < times.PlanCount; plan++)
        {
            var member = plan % TimeMatrix.TeamSize;
            if (member == 0)
            {
                tile.Clear();
                DoseProduct.AddDoses(rates, times, plan / TimeMatrix.TeamSize, tile);
            }

            tile.Slice(member * PointCloud.BlockSize, count).CopyTo(dosesGy[plan].AsSpan(firstPoint));
        }
    }
}
