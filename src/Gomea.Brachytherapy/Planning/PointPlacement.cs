using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;
using Gomea.Imaging;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Planning;

/// <summary>Points of one organ that each stand for the same volume. They fill whole blocks.</summary>
internal sealed record PointGroup(Organ Organ, PointCloud Points, double CcPerPoint);

/// <summary>
/// Places the search's dose calculation points. With focus, an organ at risk has points only where it can be hot, and a
/// target has them densest where it is hard to cover. Both go by the dose of equal times at all active dwell positions.
/// </summary>
internal sealed class PointPlacement(PlanningCase planningCase, ActiveDwells active, PlanningSettings settings, WorkerTeam workers)
{
    private const double HotPartPerIndexVolume = 5;
    private const double LeastHotPartCc = 8;
    private const double LeastHotShare = 0.04;
    private const double TargetWeight = 0.75;
    private const double ColdShareOfVolume = 0.3;
    private const double ColdShareOfPoints = 0.6;

    private readonly double[] equalTimes = active.ToSeconds([.. Enumerable.Repeat(1.0, active.Count)]);

    public PointGroup[] Place(IReadOnlyList<Goal> goals, int pointCount, RandomStream random)
    {
        var organs = goals.GroupBy(goal => goal.Organ).ToArray();
        var weights = Weights(organs);
        return [.. organs.SelectMany((organ, index) =>
        {
            var count = WholeBlocks(pointCount * weights[index] / weights.Sum());
            var seed = random.Fork(index).NextBits();
            return !settings.FocusPoints ? [Whole(organ.Key, count, seed)]
                : organ.All(goal => goal.Kind == IndexKind.Volume) && IsTarget(organ) ? ColdAndWarm(organ.Key, count, seed)
                : new[] { HotPart(organ.Key, HotShare(organ), count, seed) };
        })];
    }

    private static bool IsTarget(IEnumerable<Goal> goals) => goals.Any(goal => goal.Criterion.IsMinimum);

    private static int WholeBlocks(double count) => Math.Max(1, (int)Math.Round(count / PointCloud.BlockSize)) * PointCloud.BlockSize;

    // The share of an organ that its upper limits can depend on: several times the largest volume that they name.
    private static double HotShare(IGrouping<Organ, Goal> goals)
    {
        var namedCc = goals.Max(goal => goal.Kind == IndexKind.Dose ? goal.Level : goal.LimitAmount);
        return IsTarget(goals) ? 1 : Math.Clamp(Math.Max(HotPartPerIndexVolume * namedCc, LeastHotPartCc) / goals.Key.VolumeCc, LeastHotShare, 1);
    }

    // Targets share their points by the size of their surfaces, where coverage is decided.
    private double[] Weights(IGrouping<Organ, Goal>[] organs)
    {
        var surfaces = organs.Where(IsTarget).Sum(organ => Math.Pow(organ.Key.VolumeCc, 2.0 / 3));
        return [.. organs.Select(organ => !settings.FocusPoints ? 1
            : IsTarget(organ) ? TargetWeight * Math.Pow(organ.Key.VolumeCc, 2.0 / 3) / surfaces
            : (1 - TargetWeight) / organs.Count(other => !IsTarget(other)))];
    }

    private PointGroup Whole(Organ organ, int count, ulong seed) => new(organ, new PointCloud(organ.Sample(count, settings.Pattern, seed)), organ.VolumeCc / count);

    private PointGroup HotPart(Organ organ, double share, int count, ulong seed) => share == 1 ? Whole(organ, count, seed) : Part(organ, share, count, seed, hottest: true);

    private PointGroup[] ColdAndWarm(Organ organ, int count, ulong seed) =>
    [
        Part(organ, ColdShareOfVolume, WholeBlocks(count * ColdShareOfPoints), seed, hottest: false),
        Part(organ, 1 - ColdShareOfVolume, WholeBlocks(count * (1 - ColdShareOfPoints)), seed + 1, hottest: true),
    ];

    private PointGroup Part(Organ organ, double share, int count, ulong seed, bool hottest)
    {
        var candidates = organ.Sample((int)Math.Round(count / share), settings.Pattern, seed);
        var doses = planningCase.Calculator.DosesGy(new PointCloud(candidates), equalTimes, workers);
        Array.Sort(doses, candidates);
        Vector3D[] points = hottest ? candidates[^count..] : candidates[..count];
        return new(organ, new PointCloud(points), organ.VolumeCc * share / count);
    }
}
