using Gomea.Brachytherapy.Anatomy;

namespace Gomea.Brachytherapy.Protocols;

/// <summary>A criterion applied to a case. An <em>amount</em> is the index in cc or Gy.</summary>
internal sealed class Goal(Criterion criterion, Organ organ, double prescriptionGy)
{
    private readonly double whole = criterion.Index.Whole(organ.VolumeCc, prescriptionGy);

    public Criterion Criterion { get; } = criterion;

    public Organ Organ { get; } = organ;

    public CriterionRole Role => Criterion.Role;

    public IndexKind Kind => Criterion.Index.Kind;

    /// <summary>The Gy of a V index, or the cc of a D index.</summary>
    public double Level { get; } = criterion.Index.AbsoluteLevel(organ.VolumeCc, prescriptionGy);

    /// <summary>The limit in cc or Gy.</summary>
    public double LimitAmount => Criterion.IsAbsolute ? Criterion.Limit : Criterion.Limit / 100 * whole;

    /// <summary>How the margin changes with the amount.</summary>
    public double MarginPerAmount => (Criterion.IsMinimum ? 100 : -100) / whole;

    /// <summary>The index in the unit of its limit.</summary>
    public double Value(double amount) => Criterion.IsAbsolute ? amount : Percent(amount);

    /// <summary>The index in percent of the organ or of the prescription.</summary>
    public double Percent(double amount) => amount / whole * 100;

    /// <summary>The dissertation's δ: by how many percentage points of the organ or of the prescription the criterion is met.</summary>
    public double Margin(double amount) => (Value(amount) - Criterion.Limit) * (Criterion.IsMinimum ? 1 : -1) * (Criterion.IsAbsolute ? 100 / whole : 1) + 0.0;
}
