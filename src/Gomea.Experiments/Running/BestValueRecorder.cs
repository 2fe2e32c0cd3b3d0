using Gomea.Experiments.Catalog;
using Gomea.Optimization.Algorithms;

namespace Gomea.Experiments.Running;

/// <summary>Follows a run with one objective, at every generation.</summary>
internal sealed class BestValueRecorder(ProblemSetup setup) : RunRecorder(setup)
{
    private readonly HistoryThinning thinning = new(pointsPerDecade: 50);
    private readonly bool maximize = setup.Objectives[0].Maximize;
    private Observation? skipped;

    public override bool Reaches(Snapshot snapshot, double target) =>
        snapshot.Violation == 0 && Best(snapshot) is { } best && (maximize ? best >= target : best <= target);

    public override void Record(Observation observation)
    {
        var value = observation.Snapshot is { Violation: 0, Front: [var best, ..] } ? best[0] : double.PositiveInfinity;
        if (!thinning.Keeps(observation.Evaluations, value))
        {
            skipped = observation;
            return;
        }

        if (thinning.IsStep && skipped is { } plateauEnd)
        {
            Keep(plateauEnd);
        }

        Keep(observation);
        skipped = null;
    }

    public override HistoryPoint Measure(Observation observation) => base.Measure(observation) with { Best = Best(observation.Snapshot) };

    private double? Best(Snapshot snapshot) => snapshot.Front.Count == 0 ? null : Setup.Show(snapshot.Front[0])[0];
}
