using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;

namespace Gomea.Brachytherapy.Cases;

/// <summary>A channel of the plan, whose dwell positions follow each other in the plan's list.</summary>
/// <param name="Pulses">1 for HDR.</param>
/// <param name="PathMm">Its reconstructed path, or else its dwell positions.</param>
internal sealed record Catheter(int Number, int FirstDwell, int DwellCount, int Pulses, IReadOnlyList<Vector3D> PathMm)
{
    public IEnumerable<int> Dwells => Enumerable.Range(FirstDwell, DwellCount);
}

/// <summary>A reference point of the plan.</summary>
/// <param name="StoredGy">The planning system's dose there, where it gives one.</param>
internal sealed record DosePoint(int? Number, string Name, Vector3D PositionMm, double? StoredGy);

/// <summary>An afterloading plan. Times and doses are those of one fraction, over all its pulses.</summary>
internal sealed class TreatmentPlan
{
    /// <summary>The file, for exports only: it holds the patient's identifiers.</summary>
    public required DicomDataSet DataSet { get; init; }

    /// <summary>HDR or PDR.</summary>
    public required string Treatment { get; init; }

    public required int Fractions { get; init; }

    public required IReadOnlyList<Catheter> Catheters { get; init; }

    public required IReadOnlyList<DwellPosition> Dwells { get; init; }

    /// <summary>The stored time at each dwell position.</summary>
    public required double[] Seconds { get; init; }

    /// <summary>False for an implant that was exported before it was planned.</summary>
    public bool HasTimes => Seconds.Any(seconds => seconds > 0);

    /// <summary>The air-kerma strength that the times belong to. DICOM states both for the same date, so no decay is applied.</summary>
    public required double StrengthU { get; init; }

    public required double? HalfLifeDays { get; init; }

    public required double? ActiveLengthMm { get; init; }

    /// <summary>The built-in source that the plan names.</summary>
    public required SourceModel? Source { get; init; }

    public required double? PrescriptionGy { get; init; }

    public required IReadOnlyList<DosePoint> DosePoints { get; init; }
}
