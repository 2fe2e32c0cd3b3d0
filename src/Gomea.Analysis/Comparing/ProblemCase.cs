using Gomea.Analysis.Statistics;

namespace Gomea.Analysis.Comparing;

/// <summary>One problem in one dimension, with each group's runs on it.</summary>
internal sealed class ProblemCase
{
    private const int TargetsPerDecade = 5;
    private const int EvenTargets = 51;

    private readonly Cost cost;

    public ProblemCase(string name, IReadOnlyList<RunRecord> runs, Grouping grouping, ComparisonOptions options)
    {
        var measure = CommonMeasure.Of(runs, options.Indicator);
        (Name, Runs, Measure, Reference, cost) = (name, runs, measure.Goal, measure.Reference, options.Cost);
        Family = grouping.ProblemOf(runs[0], Setting.Dimension);
        Dimension = runs.All(run => run.Dimension == runs[0].Dimension) ? runs[0].Dimension : null;
        Samples = [.. runs.GroupBy(run => grouping.GroupOf(run)).Select(group => new Sample(group.Key, [.. group.Select(run => new Trial(run, Measure, measure.CurveOf(run)))]))];

        // A run stops at its own target, so only the easiest of them is fair to all.
        var given = options.Target ?? (measure.IsOwn ? runs.Select(run => run.Target).Where(target => target is not null).MaxBy(target => Measure.Flip(target!.Value)) : null);
        (Target, HasGivenTarget) = (given ?? TargetWithinReach(), given is not null);
        var solving = Samples.Where(sample => HasGivenTarget && double.IsFinite(Quantiles.Median(sample.CostsTo(Target, cost)))).ToList();
        Budget = options.Budget ?? (solving.Count > 0 ? solving : Samples).Select(sample => Quantiles.Median(sample.Trials.Select(trial => trial.Run.Spent(cost)))).Where(spent => spent > 0).DefaultIfEmpty().Min();
    }

    public string Name { get; }

    /// <summary>The name without the dimension.</summary>
    public string Family { get; }

    /// <summary>Null where groups differ in it.</summary>
    public int? Dimension { get; }

    public IReadOnlyList<RunRecord> Runs { get; }

    public Goal Measure { get; }

    public string? Reference { get; }

    public IReadOnlyList<Sample> Samples { get; }

    public double Target { get; }

    /// <summary>Whether the user or the runs named the target. Otherwise it is about the best median that a group ended with.</summary>
    public bool HasGivenTarget { get; }

    /// <summary>Unless the user gave one, the median cost of the group that stopped soonest, of those that reach a given target if any does.</summary>
    public double Budget { get; }

    public IEnumerable<Trial> Trials => Samples.SelectMany(sample => sample.Trials);

    public Sample? this[string group] => Samples.FirstOrDefault(sample => sample.Group == group);

    /// <summary>A run's cost to the target, or its value at the budget.</summary>
    public double Outcome(Trial trial, Basis basis) => basis == Basis.Target ? trial.CostTo(Target, cost) : trial.ValueAt(Budget, cost);

    /// <summary>The outcome, turned so that lower is better.</summary>
    public double Score(Trial trial, Basis basis) => basis == Basis.Target ? Outcome(trial, basis) : Measure.Flip(Outcome(trial, basis));

    /// <summary>The way from the runs' median first value to the target: five powers of ten to a decade as in COCO, or else in even steps.</summary>
    public double[] Ladder()
    {
        var firsts = Trials.Select(trial => trial.Curve.Select(point => point.Value).FirstOrDefault(double.IsFinite, double.NaN)).Where(double.IsFinite);
        var start = Quantiles.Median(firsts.DefaultIfEmpty(Target));
        if (Measure.Flip(start) <= Measure.Flip(Target))
        {
            return [Target];
        }

        if (Measure.Maximize || Target <= 0)
        {
            return [.. Enumerable.Range(1, EvenTargets - 1).Select(step => start + (Target - start) * step / EvenTargets), Target];
        }

        var (top, bottom) = ((int)Math.Floor(TargetsPerDecade * Math.Log10(start)), (int)Math.Floor(TargetsPerDecade * Math.Log10(Target) + 1e-9));
        return [.. Enumerable.Range(0, Math.Max(0, top - bottom)).Select(step => Math.Pow(10, (double)(top - step) / TargetsPerDecade)), Target];
    }

    // Eased to three digits, so that the target as it is printed is the one that was used.
    private double TargetWithinReach()
    {
        var best = Samples.Select(sample => Quantiles.Median(sample.Trials.Select(trial => Measure.Flip(trial.Final)))).Where(double.IsFinite).DefaultIfEmpty().Min();
        if (best == 0)
        {
            return 0;
        }

        var power = (int)Math.Floor(Math.Log10(Math.Abs(best))) - 2;
        var digits = Math.Round(best / Math.Pow(10, power));
        double Read(double whole) => double.Parse(FormattableString.Invariant($"{whole}e{power}"), System.Globalization.CultureInfo.InvariantCulture);
        return Measure.Flip(!double.IsFinite(digits) ? best : Read(digits) >= best ? Read(digits) : Read(digits + 1));
    }
}
