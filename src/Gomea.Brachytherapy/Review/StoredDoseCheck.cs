using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Review;

/// <summary>Percentiles of the size of the relative difference between two doses, in percent.</summary>
internal sealed record DoseAgreement(int Voxels, double MedianPercent, double Percentile95, double Percentile99);

/// <summary>
/// Compares the doses that the planning system stored with ours for the same plan. That checks the choice of source and
/// the reading of the plan, and finds a dose grid that is displaced.
/// </summary>
internal sealed class StoredDoseCheck
{
    public const double LeastDistanceMm = 3;

    private const double TolerancePercent = 2;

    private readonly PlanningCase planningCase;
    private readonly WorkerTeam workers;
    private readonly List<string> notes = [];

    public StoredDoseCheck(PlanningCase planningCase, WorkerTeam workers, int voxelCount = 5000)
    {
        (this.planningCase, this.workers) = (planningCase, workers);
        var gridAgrees = false;
        if (planningCase.Imported.StoredDose is { } stored && PickVoxels(stored, voxelCount) is { Length: > 0 } voxels)
        {
            Agreement = Compare(voxels, default);
            gridAgrees = Agreement.Percentile95 <= TolerancePercent || FindDisplacement(stored.Grid, voxels);
            CheckExtent(stored.Grid);
        }

        CheckPoints(gridAgrees ? "The stored grid agrees with ours, so those doses seem out of date." : "Check the source.");
    }

    /// <summary>Over random voxels more than 3 mm from every dwell position that has time. Null without a dose grid.</summary>
    public DoseAgreement? Agreement { get; }

    public IReadOnlyList<string> Notes => notes;

    private TreatmentPlan Plan => planningCase.Plan;

    private void CheckPoints(string advice)
    {
        double[] percents = [.. Plan.DosePoints.Where(point => point.StoredGy is not null)
            .Select(point => 100 * Math.Abs(planningCase.Calculator.DoseGy(point.PositionMm, Plan.Seconds) / point.StoredGy!.Value - 1))];
        if (percents.Count(percent => percent > TolerancePercent) is > 0 and var count)
        {
            notes.Add(Invariant($"At {count} of the plan's {percents.Length} dose points our dose differs from the stored one, by up to {percents.Max():0.#}%. {advice}"));
        }
    }

    private (Vector3D PlaceMm, float StoredGy)[] PickVoxels(VoxelImage stored, int count)
    {
        var (grid, random) = (stored.Grid, new RandomStream(0));
        Vector3D[] sources = [.. Plan.Dwells.Where((_, dwell) => Plan.Seconds[dwell] > 0).Select(dwell => dwell.CentreMm)];
        return [.. Enumerable.Range(0, count).Select(_ => (X: random.Next(grid.SizeX), Y: random.Next(grid.SizeY), Z: random.Next(grid.SizeZ)))
            .Select(voxel => (PlaceMm: grid.IndexToWorld(new(voxel.X, voxel.Y, voxel.Z)), StoredGy: stored[voxel.X, voxel.Y, voxel.Z]))
            .Where(voxel => voxel.StoredGy > 0 && voxel.PlaceMm.Length < 1e6 && sources.All(source => (source - voxel.PlaceMm).Length > LeastDistanceMm))];
    }

    // A grid holds the dose of one fraction or of all, whichever fits better.
    private DoseAgreement Compare((Vector3D PlaceMm, float StoredGy)[] voxels, Vector3D shiftMm)
    {
        var ours = planningCase.Calculator.DosesGy(new PointCloud([.. voxels.Select(voxel => voxel.PlaceMm + shiftMm)]), Plan.Seconds, workers);
        return new[] { 1, Plan.Fractions }.Distinct().Select(fractions =>
        {
            double[] percents = [.. ours.Zip(voxels, (doseGy, voxel) => 100 * Math.Abs((double)doseGy * fractions / voxel.StoredGy - 1)).Order()];
            return new DoseAgreement(percents.Length, percents[percents.Length / 2], percents[percents.Length * 95 / 100], percents[percents.Length * 99 / 100]);
        }).MinBy(agreement => agreement.MedianPercent)!;
    }

    private bool FindDisplacement(ImageGrid grid, (Vector3D PlaceMm, float StoredGy)[] voxels)
    {
        // Adding zero turns -0 into 0.
        var (shift, medianPercent) = Enumerable.Range(0, 3).SelectMany(axis => new[] { -1, -0.5, 0.5, 1 }.Select(steps => grid.StepsMm.Column(axis) * steps))
            .Select(trial => (Shift: trial + default(Vector3D), Compare(voxels, trial).MedianPercent)).MinBy(trial => trial.MedianPercent);
        var found = medianPercent < Agreement!.MedianPercent / 4;
        notes.Add(found
            ? Invariant($"The stored dose grid is displaced: it matches our dose when it is moved by ({shift.X:0.##}, {shift.Y:0.##}, {shift.Z:0.##}) mm. No index comes from it.")
            : Invariant($"Our dose differs from the stored dose grid, by over {Agreement.Percentile95:0.#}% in 5% of its voxels. Check the source."));
        return found;
    }

    private void CheckExtent(ImageGrid grid)
    {
        string[] cutOff = [.. planningCase.Anatomy.Organs.Where(organ => !organ.Sample(500, PointPattern.Even, 0).All(grid.Contains)).Select(organ => organ.Name)];
        if (cutOff.Length > 0)
        {
            notes.Add($"The stored dose grid covers only part of the {string.Join(", ", cutOff)}. Our indices cover whole organs.");
        }
    }
}
