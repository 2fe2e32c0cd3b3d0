using Gomea.Experiments.Catalog;
using Gomea.Optimization.Algorithms;

namespace Gomea.Experiments.Running;

/// <summary>An optimizer's state with the counts at which it was seen.</summary>
internal readonly record struct Observation(Snapshot Snapshot, long Generations, double Evaluations, double Seconds);

/// <summary>
/// Judges a run's progress and keeps its history. What it looks at and keeps depends on the counts alone, never on the
/// time or on who watches. One thread records; any may read <see cref="History"/>.
/// </summary>
internal abstract class RunRecorder(ProblemSetup setup)
{
    private readonly List<HistoryPoint> points = [];

    /// <summary>What has been kept so far.</summary>
    public RunHistory History
    {
        get
        {
            lock (points)
            {
                return new RunHistory([.. points], Frames);
            }
        }
    }

    protected ProblemSetup Setup { get; } = setup;

    /// <summary>Replaced as a whole, never changed.</summary>
    protected IReadOnlyList<FrontFrame> Frames { get; set; } = [];

    /// <summary>Whether the generation that ended at this count should be looked at.</summary>
    public virtual bool Wants(double evaluations) => true;

    public abstract bool Reaches(Snapshot snapshot, double target);

    /// <summary>Keeps the observation if the history needs it.</summary>
    public abstract void Record(Observation observation);

    /// <summary>Keeps the observation in any case.</summary>
    public virtual void Keep(Observation observation)
    {
        var point = Measure(observation);
        lock (points)
        {
            if (points.Count > 0 && points[^1].Evaluations == point.Evaluations)
            {
                points.RemoveAt(points.Count - 1);
            }

            points.Add(point);
        }
    }

    /// <summary>Measures without keeping or changing anything.</summary>
    public virtual HistoryPoint Measure(Observation observation) => new(observation.Generations, observation.Evaluations, observation.Seconds)
    {
        Violation = observation.Snapshot.Violation,
        FrontSize = observation.Snapshot.Front.Count,
        Populations = [.. observation.Snapshot.Populations.Select(population => new PopulationPoint(population.Size, population.Variance))],
    };

    public IReadOnlyList<double[]> Shown(Snapshot snapshot) => [.. snapshot.Front.Select(Setup.Show)];
}
