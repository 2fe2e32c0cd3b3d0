using System.Globalization;
using Gomea.Brachytherapy.Dosimetry;

namespace Gomea.Brachytherapy.Protocols;

internal enum IndexKind
{
    /// <summary>V: the volume that gets at least a dose.</summary>
    Volume,

    /// <summary>D: the least dose in the most irradiated part of a given volume.</summary>
    Dose,
}

/// <summary>A dose-volume index (dissertation 5.2.3), such as V100, V12Gy, D90 or D0.1cc.</summary>
/// <param name="Level">The dose of a V index, or the volume of a D index.</param>
/// <param name="IsAbsolute">Whether the level is in Gy or cc, and not a percentage of the prescription or of the organ.</param>
internal readonly record struct DoseVolumeIndex(IndexKind Kind, double Level, bool IsAbsolute = false)
{
    /// <summary>The unit of the index itself, where that is absolute.</summary>
    public string AbsoluteUnit => Kind == IndexKind.Volume ? "cc" : "Gy";

    public string AbsoluteLevelUnit => Kind == IndexKind.Volume ? "Gy" : "cc";

    /// <summary>The place among doses sorted from high to low at which a D index stands.</summary>
    public static int Rank(double volumeCc, double ccPerPoint, int pointCount) => (int)Math.Min(volumeCc / ccPerPoint + 1e-6, pointCount - 1);

    /// <summary>The level in Gy for a V index, and in cc for a D index.</summary>
    public double AbsoluteLevel(double organCc, double prescriptionGy) => IsAbsolute ? Level : Level / 100 * (Kind == IndexKind.Volume ? prescriptionGy : organCc);

    /// <summary>What 100% of the index is: the organ's cc, or the prescribed Gy.</summary>
    public double Whole(double organCc, double prescriptionGy) => Kind == IndexKind.Volume ? organCc : prescriptionGy;

    /// <summary>The index in cc or Gy, from the doses at points that fill an organ evenly.</summary>
    public double Of(ReadOnlySpan<float> dosesGy, double organCc, double prescriptionGy)
    {
        var level = AbsoluteLevel(organCc, prescriptionGy);
        return Kind == IndexKind.Volume
            ? (double)DoseSelection.CountAtLeast(dosesGy, (float)level) / dosesGy.Length * organCc
            : DoseSelection.AtRank(dosesGy, Rank(level, organCc / dosesGy.Length, dosesGy.Length));
    }

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{(Kind == IndexKind.Volume ? 'V' : 'D')}{Level:0.######}{(IsAbsolute ? AbsoluteLevelUnit : "")}");
}
