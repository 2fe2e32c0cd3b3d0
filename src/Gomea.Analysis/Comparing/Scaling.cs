using Gomea.Analysis.Statistics;
using MathNet.Numerics;

namespace Gomea.Analysis.Comparing;

/// <param name="Cost">Of reaching the target, over all runs; a run that did not counts as infinite.</param>
internal sealed record ScalingPoint(double Along, double? Across, int Runs, int Successes, Spread Cost, double Ert);

/// <summary>The cost as <c>Factor × x^Exponent</c>, by least squares on logarithmic axes.</summary>
internal sealed record PowerLaw(double Factor, double Exponent, double RSquared, int Points, double From, double To)
{
    public double At(double x) => Factor * Math.Pow(x, Exponent);
}

internal sealed record ScalingLine(string Problem, string Group, IReadOnlyList<ScalingPoint> Points)
{
    /// <summary>Through the medians of the points at which every run succeeded, or null if those are fewer than two.</summary>
    public PowerLaw? Fit()
    {
        var solved = Points.Where(point => point is { Across: null, Along: > 0, Cost.Median: > 0 } && point.Successes == point.Runs).ToList();
        if (solved.Count < 2)
        {
            return null;
        }

        double[] x = [.. solved.Select(point => Math.Log(point.Along))], y = [.. solved.Select(point => Math.Log(point.Cost.Median))];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(x, y);
        var explained = GoodnessOfFit.CoefficientOfDetermination(x.Select(value => intercept + slope * value), y);
        return new PowerLaw(Math.Exp(intercept), slope, double.IsFinite(explained) ? explained : 1, solved.Count, solved[0].Along, solved[^1].Along);
    }
}

/// <summary>How the cost of reaching the target goes with one numeric setting, or with two.</summary>
internal sealed record Scaling(string Along, string? Across, IReadOnlyList<ScalingLine> Lines)
{
    /// <summary>The value of <see cref="ComparisonOptions.Across"/> that asks for no map.</summary>
    public const string NoMap = "none";

    /// <summary>The numeric settings that vary while a run's problem and group otherwise stay the same; the algorithm's come first.</summary>
    public static IReadOnlyList<string> KeysOf(Comparison comparison)
    {
        var grouping = comparison.Grouping;
        var kinds = comparison.Cases.SelectMany(problem => problem.Samples).SelectMany(sample => sample.Trials.Take(1).Concat(sample.Trials.TakeLast(1))).Select(trial => trial.Run).ToList();
        return
        [
            .. grouping.Differing
                .Where(key => key == Setting.Dimension || Setting.IsProblemOption(key) || Setting.IsAlgorithmOption(key))
                .Where(key => kinds.Where(run => run.NumberOf(key) is not null)
                    .GroupBy(run => (grouping.ProblemOf(run, key), grouping.GroupOf(run, key)))
                    .Any(line => line.DistinctBy(run => run.NumberOf(key)).Skip(1).Any()))
                .OrderByDescending(Setting.IsAlgorithmOption),
        ];
    }

    /// <summary>Null where no numeric setting varies.</summary>
    public static Scaling? Of(Comparison comparison)
    {
        var (keys, options) = (KeysOf(comparison), comparison.Options);
        if (keys.Count == 0)
        {
            return null;
        }

        var along = keys.FirstOrDefault(key => key == options.Along, keys[0]);
        var across = keys.Where(key => key != along)
            .FirstOrDefault(key => options.Across is null ? Setting.IsProblemOption(key) && Setting.IsProblemOption(along) : key == options.Across);
        string[] axes = across is null ? [along] : [along, across];
        var lines =
            from problem in comparison.Cases
            from trial in problem.Trials
            where axes.All(key => trial.Run.NumberOf(key) is not null)
            group (Trial: trial, Cost: trial.CostTo(problem.Target, comparison.Cost))
                by (Problem: comparison.Grouping.ProblemOf(trial.Run, axes), Group: comparison.Grouping.GroupOf(trial.Run, axes)) into line
            let points = line.GroupBy(run => (Along: run.Trial.Run.NumberOf(along)!.Value, Across: across is null ? null : run.Trial.Run.NumberOf(across))).OrderBy(point => point.Key)
            select new ScalingLine(line.Key.Problem, line.Key.Group, [.. points.Select(point => PointOf(point.Key, [.. point], comparison.Cost))]);
        return new Scaling(along, across, [.. lines]);
    }

    private static ScalingPoint PointOf((double Along, double? Across) place, List<(Trial Trial, double Cost)> runs, Cost cost)
    {
        double[] costs = [.. runs.Select(run => run.Cost)];
        return new ScalingPoint(place.Along, place.Across, runs.Count, costs.Count(double.IsFinite), Quantiles.SpreadOf(costs), RunningTime.Expected(runs.Select(run => (run.Cost, run.Trial.Run.Spent(cost)))));
    }
}
