namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>A source's TG-43 data, and the line-source dose rate that follows from it.</summary>
internal sealed class SourceModel
{
    private const double ReferenceRadiusMm = 10;

    // The geometry function is infinite on the source itself, so points inside the capsule take the rate at this distance.
    private const double CapsuleRadiusMm = 0.3;

    private readonly Lazy<DoseKernel> kernel;

    public SourceModel() => kernel = new(() => new DoseKernel(this));

    public required string Name { get; init; }

    public required string Title { get; init; }

    public string? Citation { get; init; }

    /// <summary>HDR or PDR, where the source serves only one of them.</summary>
    public string? Treatment { get; init; }

    /// <summary>What planning systems call the source or its afterloader.</summary>
    public IReadOnlyList<string> NamesInPlans { get; init; } = [];

    public double? HalfLifeDays { get; init; }

    /// <summary>Λ, in cGy / (h U).</summary>
    public required double DoseRateConstant { get; init; }

    public required double ActiveLengthMm { get; init; }

    public required double[] RadialDoseRadiiMm { get; init; }

    /// <summary>g_L(r).</summary>
    public required double[] RadialDose { get; init; }

    public required double[] AnisotropyRadiiMm { get; init; }

    /// <summary>From 0, towards the tip, to 180.</summary>
    public required double[] AnisotropyAnglesDegrees { get; init; }

    /// <summary>F(r, θ), a row for each angle.</summary>
    public required double[][] Anisotropy { get; init; }

    /// <summary>The same dose rates, tabulated for speed.</summary>
    public DoseKernel Kernel => kernel.Value;

    /// <summary>The dose rate in cGy / (h U), so far along the source's axis towards the tip and so far away from that axis.</summary>
    public double DoseRate(double alongMm, double awayMm)
    {
        if (Math.Abs(alongMm) < ActiveLengthMm / 2 + CapsuleRadiusMm)
        {
            awayMm = Math.Max(awayMm, CapsuleRadiusMm);
        }

        var radiusMm = double.Hypot(alongMm, awayMm);
        var angleDegrees = double.RadiansToDegrees(Math.Atan2(awayMm, alongMm));
        return DoseRateConstant * Geometry(alongMm, awayMm) / Geometry(0, ReferenceRadiusMm) * RadialDoseAt(radiusMm) * AnisotropyAt(radiusMm, angleDegrees);
    }

    // The interval of a table's axis that holds a value, and how far into it the value lies. Values outside take the nearest end.
    private static (int Index, double Share) Locate(double[] axis, double value)
    {
        var found = Array.BinarySearch(axis, value);
        var index = Math.Clamp(found >= 0 ? found : ~found - 1, 0, axis.Length - 2);
        return (index, Math.Clamp((value - axis[index]) / (axis[index + 1] - axis[index]), 0, 1));
    }

    private double Geometry(double alongMm, double awayMm)
    {
        var onAxis = alongMm * alongMm - ActiveLengthMm * ActiveLengthMm / 4;
        return awayMm < 1e-9 ? 1 / onAxis : Math.Atan2(ActiveLengthMm * awayMm, onAxis + awayMm * awayMm) / (ActiveLengthMm * awayMm);
    }

    // Past the table, an exponential through its last two entries, which never rises.
    private double RadialDoseAt(double radiusMm)
    {
        var (index, share) = Locate(RadialDoseRadiiMm, radiusMm);
        var intervalsPast = Math.Max(0, (radiusMm - RadialDoseRadiiMm[^1]) / (RadialDoseRadiiMm[^1] - RadialDoseRadiiMm[^2]));
        return double.Lerp(RadialDose[index], RadialDose[index + 1], share) * Math.Pow(Math.Min(1, RadialDose[^1] / RadialDose[^2]), intervalsPast);
    }

    private double AnisotropyAt(double radiusMm, double angleDegrees)
    {
        var (row, down) = Locate(AnisotropyAnglesDegrees, angleDegrees);
        var (column, across) = Locate(AnisotropyRadiiMm, radiusMm);
        return double.Lerp(
            double.Lerp(Anisotropy[row][column], Anisotropy[row][column + 1], across),
            double.Lerp(Anisotropy[row + 1][column], Anisotropy[row + 1][column + 1], across),
            down);
    }
}
