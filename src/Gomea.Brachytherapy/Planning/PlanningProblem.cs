using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Scoring;
using Gomea.Optimization;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Planning;

/// <summary>
/// Bi-objective treatment planning (dissertation 5.2.4): minimizes −LCI and −LSI over the times of the active dwell
/// positions. The totals are each goal's margin, and then the seconds by which jumps pass their limit.
/// </summary>
internal sealed class PlanningProblem : Problem
{
    /// <summary>Dose points × active dwell positions: 2 GB of dose rates.</summary>
    public const long MostDoseRates = 500_000_000;

    private const int PopulationSize = 96;
    private const int SmallestLinkageSet = 5;

    private readonly Lazy<DoseRateMatrix> matrix;
    private readonly Lazy<double> typicalSeconds;
    private readonly Lazy<WarmStart?> warmStart;
    private readonly WorkerTeam workers;
    private readonly RandomStream random;

    /// <summary>Checks the input. The points, dose rates and warm start follow on first use, on these workers.</summary>
    public PlanningProblem(PlanningCase planningCase, PlanningSettings settings, ulong seed, WorkerTeam workers)
    {
        (Case, Settings, this.workers, random) = (planningCase, settings, workers, new RandomStream(seed));
        Goals = planningCase.Anatomy.Obstacle is { } obstacle ? throw new InputException(obstacle) : [.. planningCase.Goals.Where(goal => goal.Role != CriterionRole.Report)];
        Active = new ActiveDwells(planningCase.Plan, planningCase.Anatomy, settings);
        if ((long)settings.DosePoints * Active.Count > MostDoseRates)
        {
            throw new InputException($"With {Active.Count} active dwell positions, 'dosePoints' may be at most {MostDoseRates / Active.Count}.");
        }

        matrix = new(() => CreateMatrix(settings.DosePoints, key: 0));
        typicalSeconds = new(FindTypicalSeconds);
        warmStart = new(() => settings.WarmStart ? new WarmStart(this, PopulationSize, random.Fork(2), workers) : null);
    }

    public PlanningCase Case { get; }

    public PlanningSettings Settings { get; }

    public ActiveDwells Active { get; }

    /// <summary>The goals that are optimized or constrain.</summary>
    public IReadOnlyList<Goal> Goals { get; }

    public DoseRateMatrix Matrix => matrix.Value;

    /// <summary>The time that, at all active dwell positions, gives nine tenths of the first target the prescribed dose.</summary>
    public double TypicalSeconds => typicalSeconds.Value;

    public override int Dimension => Active.Count;

    public override int ObjectiveCount => 2;

    public override int TotalCount => Goals.Count + 1;

    public override VariableRanges InitialRange => Settings.MaxJumpSeconds is { } jump && jump < 2 * TypicalSeconds
        ? new((TypicalSeconds - jump / 2, TypicalSeconds + jump / 2))
        : new((0, 2 * TypicalSeconds));

    public override VariableRanges Bounds { get; } = new((0, PlanningCase.MostSeconds));

    public override LinkageModel DefaultLinkage => LinkageModel.Tree(Dimension, Distance, SmallestLinkageSet);

    public override int? DefaultPopulationSize => PopulationSize;

    public override IReadOnlyList<double[]> StartingPoints => warmStart.Value?.Plans ?? [];

    public override double StartingPointsCost => warmStart.Value?.Evaluations ?? 0;

    public override long BytesPerSolution => base.BytesPerSolution + 2L * Settings.DosePoints * sizeof(float);

    /// <summary>The dose rates, half as much again for the warm start's, and the fresh points that score the front.</summary>
    public override long SharedBytes => 3L * Settings.DosePoints * Dimension * sizeof(float) / 2 + (96 << 20);

    public override double Distance(int first, int second) => Active.DistanceMm(first, second);

    public override Population CreatePopulation(int size, WorkerTeam workers) =>
        DevicePopulations?.Invoke(size, workers) ?? new PlanPopulation(this, new PopulationDoses(Matrix, size, workers), size, workers);

    /// <summary>Sparing below the searched range is a violation, and sparing above it counts against a plan, so no implant leaves the range empty.</summary>
    public override void Combine(ReadOnlySpan<double> totals, Span<double> scores, int stride)
    {
        Span<double> margins = stackalloc double[Goals.Count];
        for (var slot = 0; slot < stride; slot++)
        {
            var violation = totals[Goals.Count * stride + slot];
            for (var goal = 0; goal < Goals.Count; goal++)
            {
                margins[goal] = totals[goal * stride + slot];
                violation += Goals[goal].Role == CriterionRole.Constraint ? Math.Max(0, -margins[goal]) : 0;
            }

            var coverage = LeastIndex.Of(CriterionRole.Coverage, Goals, margins);
            var sparing = LeastIndex.Of(CriterionRole.Sparing, Goals, margins);
            scores[slot] = -(Settings.Weighted ? coverage.Weighted : coverage.Plain);
            scores[stride + slot] = -(Settings.Weighted ? sparing.Weighted : sparing.Plain) + 2 * Math.Max(0, sparing.Plain - Settings.LsiRange.High);
            scores[2 * stride + slot] = violation + Math.Max(0, Settings.LsiRange.Low - sparing.Plain);
        }
    }

    /// <summary>Dose rates at a set of points of its own for each key.</summary>
    public DoseRateMatrix CreateMatrix(int pointCount, int key) =>
        new(Case.Calculator, Active.Indices, new PointPlacement(Case, Active, Settings, workers).Place(Goals, pointCount, random.Fork(key)), Goals, workers);

    /// <summary>Scores the search's solutions on the fresh points, and keeps those that are still on the front.</summary>
    public PlanFront Rescore(IReadOnlyList<Solution> solutions, PlanScorer scorer, WorkerTeam team)
    {
        double[][] plans = [.. solutions.Select(solution => Active.ToSeconds(Deliverable(solution.Variables)))];
        return new PlanFront([.. plans.Zip(scorer.Score(plans, team), (seconds, score) => new ScoredPlan(seconds, score))]);
    }

    /// <summary>The same times, lowered where they pass the jump limit.</summary>
    public double[] WithinJumpLimit(double[] variables)
    {
        double[] limited = [.. variables];
        if (Settings.MaxJumpSeconds is { } limit)
        {
            // A hair less, so that rounding cannot carry a difference past the limit.
            Active.LimitJumps(limited, limit * (1 - 1e-9));
        }

        return limited;
    }

    // Whole steps of the afterloader's timer, within the jump limit.
    private double[] Deliverable(double[] variables)
    {
        if (Settings.TimeStepSeconds is not { } step)
        {
            return WithinJumpLimit(variables);
        }

        var steps = Array.ConvertAll(variables, seconds => Math.Round(seconds / step));
        Active.LimitJumps(steps, Math.Floor((Settings.MaxJumpSeconds ?? double.PositiveInfinity) / step + 1e-9));
        return Array.ConvertAll(steps, count => Math.Round(count * step, 9));
    }

    private double FindTypicalSeconds()
    {
        const int Points = 2400;
        var target = Goals.First(goal => goal.Role == CriterionRole.Coverage).Organ;
        var cloud = new PointCloud(target.Sample(Points, PointPattern.Even, 0));
        var rates = Case.Calculator.DosesGy(cloud, Active.ToSeconds([.. Enumerable.Repeat(1.0, Dimension)]), WorkerTeam.Single);
        return Math.Min(Case.PrescriptionGy / DoseSelection.AtRank(rates, Points * 9 / 10), PlanningCase.MostSeconds / 2);
    }
}
