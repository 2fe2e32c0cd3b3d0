using Gomea.Experiments.Catalog;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;

namespace Gomea.Experiments.Running;

/// <summary>
/// Follows a run with several objectives. It looks each time the evaluations have grown a little, through a cheap
/// estimate, and measures in full only what it keeps and what may have reached the target.
/// </summary>
internal sealed class FrontRecorder(ProblemSetup setup, StopRules stop) : RunRecorder(setup)
{
    public const int MostFrames = 128;
    public const int MostFramePoints = 400;

    private const double EstimateMargin = 1.2;

    private readonly HistoryThinning thinning = new(pointsPerDecade: 20);
    private readonly bool followsVolume = setup.Objectives.Count <= FrontIndicators.MostObjectivesToFollow;
    private readonly double growthBetweenLooks = stop.Target is null ? 1.04 : 1.01;
    private double nextLook;

    [Unsaved]
    private Look? last;

    public FrontIndicators Indicators { get; } = new(setup);

    public override bool Wants(double evaluations) => evaluations >= nextLook;

    public override bool Reaches(Snapshot snapshot, double target) =>
        snapshot.Violation == 0 && LookAt(snapshot) is var look && look.Estimate.Value <= EstimateMargin * target && look.Igd.Value <= target;

    public override void Record(Observation observation)
    {
        nextLook = observation.Evaluations * growthBetweenLooks;
        var value = double.PositiveInfinity;
        if (observation.Snapshot.Violation == 0)
        {
            var look = LookAt(observation.Snapshot);
            Indicators.FixReferencePoint(look.Front);
            value = look.Estimate.Value ?? (followsVolume ? -Indicators.Volume(look.Front) : null) ?? value;
        }

        if (thinning.Keeps(observation.Evaluations, value))
        {
            Keep(observation);
        }
    }

    public override void Keep(Observation observation)
    {
        var earlier = Frames.Where(frame => frame.Evaluations < observation.Evaluations).ToList();
        if (earlier.Count == MostFrames)
        {
            earlier.RemoveAt(MostCrowded(earlier));
        }

        var points = EvenSample.OfFront(LookAt(observation.Snapshot).Front, MostFramePoints);
        Frames = [.. earlier, new FrontFrame(observation.Generations, observation.Evaluations, observation.Seconds, points)];
        base.Keep(observation);
    }

    public override HistoryPoint Measure(Observation observation)
    {
        var point = base.Measure(observation);
        var look = LookAt(observation.Snapshot);
        return point.Violation > 0 ? point : point with { Igd = look.Igd.Value, Hypervolume = followsVolume ? Indicators.Volume(look.Front) : null };
    }

    // The frame whose neighbours lie closest together on a log scale.
    private static int MostCrowded(List<FrontFrame> frames) =>
        Enumerable.Range(1, frames.Count - 2).MinBy(index => frames[index + 1].Evaluations / frames[index - 1].Evaluations);

    private Look LookAt(Snapshot snapshot)
    {
        if (!ReferenceEquals(last?.Snapshot, snapshot))
        {
            var front = Shown(snapshot);
            last = new Look(snapshot, front, new(() => Indicators.EstimateIgd(front)), new(() => Indicators.Igd(front)));
        }

        return last;
    }

    private sealed record Look(Snapshot Snapshot, IReadOnlyList<double[]> Front, Lazy<double?> Estimate, Lazy<double?> Igd);
}
