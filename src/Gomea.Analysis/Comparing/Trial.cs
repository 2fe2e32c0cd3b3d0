using Gomea.Analysis.Statistics;

namespace Gomea.Analysis.Comparing;

/// <summary>A run's course in the measure of its comparison. NaN, and having no value yet, rank worst.</summary>
internal sealed record Trial(RunRecord Run, Goal Measure, IReadOnlyList<CurvePoint> Curve)
{
    public double Final => Curve.Count == 0 ? Worst : Ranked(Curve[^1].Value);

    private double Worst => Measure.Flip(double.PositiveInfinity);

    /// <summary>What it took to first reach a target; infinite if the run never did.</summary>
    public double CostTo(double target, Cost cost)
    {
        foreach (var point in Curve)
        {
            if (Measure.Flip(point.Value) <= Measure.Flip(target))
            {
                return point.Spent(cost);
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>A run that ended before the budget keeps its last value.</summary>
    public double ValueAt(double budget, Cost cost)
    {
        var (low, high) = (0, Curve.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Curve[middle].Spent(cost) <= budget ? (middle + 1, high) : (low, middle);
        }

        return low == 0 ? Worst : Ranked(Curve[low - 1].Value);
    }

    private double Ranked(double value) => double.IsNaN(value) ? Worst : value;
}

/// <summary>The runs of one group on one problem.</summary>
internal sealed record Sample(string Group, IReadOnlyList<Trial> Trials)
{
    private const int CurveCells = 400;

    public double[] CostsTo(double target, Cost cost) => [.. Trials.Select(trial => trial.CostTo(target, cost))];

    public double Ert(double target, Cost cost) => RunningTime.Expected(Trials.Select(trial => (trial.CostTo(target, cost), trial.Run.Spent(cost))));

    /// <summary>The median value with its interdecile range, as steps.</summary>
    public IReadOnlyList<(double Spent, Spread Values)> Convergence(Cost cost, bool logarithmic = true)
    {
        var places = Trials.SelectMany(trial => trial.Curve.Select(point => point.Spent(cost)).Append(trial.Run.Spent(cost)));
        return [.. Grid.Over(places, CurveCells, logarithmic).Select(spent => (spent, Quantiles.SpreadOf(Trials.Select(trial => trial.ValueAt(spent, cost)))))];
    }
}
