using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Protocols;

namespace Gomea.Brachytherapy.Scoring;

/// <summary>A row of a plan's index table.</summary>
/// <param name="Value">The index in the unit of the criterion's limit.</param>
/// <param name="Amount">The index in cc or Gy.</param>
/// <param name="Margin">By how many percentage points the criterion is met; below 0 where it fails.</param>
internal sealed record IndexValue(Criterion Criterion, double Value, double Amount, double Margin)
{
    public bool IsMet => Margin >= 0;
}

/// <summary>A cumulative dose-volume histogram: the share of the organ that gets at least 0%, 1%, … 300% of the prescription.</summary>
internal sealed record DvhCurve(string Organ, string Title, double VolumeCc, double StepGy, float[] VolumePercent)
{
    public const int Steps = 300;

    public static DvhCurve Of(Organ organ, ReadOnlySpan<float> dosesGy, double prescriptionGy)
    {
        Span<int> counts = stackalloc int[Steps + 1];
        var stepsPerGy = (float)(100 / prescriptionGy);
        foreach (var dose in dosesGy)
        {
            counts[Math.Min((int)(dose * stepsPerGy), Steps)]++;
        }

        var percent = new float[Steps + 1];
        for (int step = Steps, reached = 0; step >= 0; step--)
        {
            reached += counts[step];
            percent[step] = 100f * reached / dosesGy.Length;
        }

        return new(organ.Name, organ.Title, organ.VolumeCc, prescriptionGy / 100, percent);
    }
}

/// <summary>How a plan does on the fresh points. An objective is NaN where none of its criteria applies.</summary>
/// <param name="Indices">One for each of the case's goals.</param>
/// <param name="Curves">One for each organ, where they were asked for.</param>
internal sealed record PlanScore(double Lci, double Lsi, IReadOnlyList<IndexValue> Indices, IReadOnlyList<DvhCurve> Curves)
{
    /// <summary>The sum of the percentage points by which constraints are missed.</summary>
    public double Violation => Indices.Where(index => index.Criterion.Role == CriterionRole.Constraint).Sum(index => Math.Max(0, -index.Margin));

    public bool MeetsProtocol => Indices.All(index => index.IsMet);

    public static PlanScore From(IReadOnlyList<Goal> goals, double[] amounts, IReadOnlyList<DvhCurve> curves)
    {
        double[] margins = [.. goals.Select((goal, index) => goal.Margin(amounts[index]))];
        return new(
            LeastIndex.Of(CriterionRole.Coverage, goals, margins).Plain,
            LeastIndex.Of(CriterionRole.Sparing, goals, margins).Plain,
            [.. goals.Select((goal, index) => new IndexValue(goal.Criterion, goal.Value(amounts[index]), amounts[index], margins[index]))],
            curves);
    }
}
