using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Planning;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Review;

internal sealed record CatheterReview(int Number, int DwellPositions, int UsedPositions, double Seconds);

/// <param name="VolumeCc">Null for a point, a line, an empty structure, or contours that make no solid.</param>
/// <param name="Colour">As <c>#rrggbb</c>.</param>
internal sealed record StructureReview(string Name, string? Type, string? Colour, int Contours, double? VolumeCc);

/// <param name="Structure">The value for the option <c>structures</c>: names joined by " + ", or "none".</param>
/// <param name="VolumeCc">With the chosen end caps, and without the urethra where that is cut out.</param>
internal sealed record OrganReview(string Organ, string Structure, bool ChosenByUser, double? VolumeCc);

/// <param name="DoseGy">Ours for the stored plan; null until the source and the prescription are known.</param>
internal sealed record PointReview(string Name, double? StoredGy, double? DoseGy)
{
    public double? DifferencePercent => StoredGy > 0 ? 100 * (DoseGy / StoredGy - 1) : null;
}

/// <summary>What was read from a case, for the user to check before a run. It holds none of the patient's attributes.</summary>
internal sealed record CaseReview
{
    public required string Treatment { get; init; }

    public required int Fractions { get; init; }

    /// <summary>The name of the source in use; null where it is still to be chosen.</summary>
    public required string? Source { get; init; }

    public required bool PlanNamesSource { get; init; }

    /// <summary>The air-kerma strength, in µGy m² / h.</summary>
    public required double StrengthU { get; init; }

    public required double? PrescriptionGy { get; init; }

    public int DwellPositions => Catheters.Sum(catheter => catheter.DwellPositions);

    /// <summary>The dwell positions whose times would be optimized.</summary>
    public int? ActivePositions { get; init; }

    public double TotalSeconds => Catheters.Sum(catheter => catheter.Seconds);

    public required IReadOnlyList<CatheterReview> Catheters { get; init; }

    public required IReadOnlyList<StructureReview> Structures { get; init; }

    public required IReadOnlyList<PointReview> DosePoints { get; init; }

    public IReadOnlyList<OrganReview> Organs { get; init; } = [];

    /// <summary>The protocol's criteria that apply.</summary>
    public IReadOnlyList<string> Criteria { get; init; } = [];

    /// <summary>A sentence for each criterion that does not.</summary>
    public IReadOnlyList<string> DroppedCriteria { get; init; } = [];

    /// <summary>Columns, rows and slices.</summary>
    public required int[]? ImageSize { get; init; }

    public required int[]? StoredDoseSize { get; init; }

    /// <summary>How the planning system's dose grid compares with our dose for the stored plan.</summary>
    public DoseAgreement? StoredDoseAgreement { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What must be settled before a run. Empty when the case is ready.</summary>
    public IReadOnlyList<string> Obstacles { get; init; } = [];

    /// <summary>Never throws for a choice that is missing or wrong: that becomes an obstacle.</summary>
    public static CaseReview Of(ImportedCase imported, CaseSettings settings, PlanningSettings? planning = null)
    {
        var plan = imported.Plan;
        List<string> obstacles = [], warnings = [.. imported.Notes];
        Attempt(() => PlanningCase.SourceFor(plan, settings), obstacles);
        Attempt<object>(() => PlanningCase.PrescriptionFor(plan, settings), obstacles);
        var anatomy = Attempt(() => new CaseAnatomy(imported, settings), obstacles);
        var ready = obstacles.Count == 0 ? new PlanningCase(imported, settings, anatomy) : null;
        obstacles.AddRange(anatomy?.Obstacle is { } obstacle ? [obstacle] : []);
        var check = ready is null ? null : new StoredDoseCheck(ready, WorkerTeam.Single);
        var (image, imageObstacle) = imported.Images.Value;
        warnings.AddRange([.. anatomy?.Notes ?? [], .. ready?.SourceNotes() ?? [], .. check?.Notes ?? [], .. new[] { imageObstacle }.OfType<string>()]);
        return new CaseReview
        {
            Treatment = plan.Treatment,
            Fractions = plan.Fractions,
            Source = (settings.Source ?? plan.Source)?.Name,
            PlanNamesSource = plan.Source is not null,
            StrengthU = plan.StrengthU,
            PrescriptionGy = settings.PrescriptionGy ?? plan.PrescriptionGy,
            ActivePositions = anatomy is { Obstacle: null } ? Attempt(() => new ActiveDwells(plan, anatomy, planning ?? new()), obstacles)?.Count : null,
            Catheters = [.. plan.Catheters.Select(catheter => new CatheterReview(
                catheter.Number, catheter.DwellCount, catheter.Dwells.Count(dwell => plan.Seconds[dwell] > 0), catheter.Dwells.Sum(dwell => plan.Seconds[dwell])))],
            Structures = [.. imported.Structures.Select(structure => Describe(structure, imported, settings.EndCaps, warnings))],
            DosePoints = [.. plan.DosePoints.Select(point => new PointReview(point.Name, point.StoredGy, ready?.Calculator.DoseGy(point.PositionMm, plan.Seconds)))],
            Organs = [.. anatomy?.Matches.Select(match => new OrganReview(match.Organ, CaseAnatomy.TitleOf(match), match.ChosenByUser, anatomy.Find(match.Organ)?.VolumeCc)) ?? []],
            Criteria = [.. anatomy?.Criteria.Select(criterion => criterion.ToString()) ?? []],
            DroppedCriteria = [.. anatomy?.Dropped.Select(dropped => dropped.ToString()) ?? []],
            ImageSize = SizeOf(image),
            StoredDoseSize = SizeOf(imported.StoredDose),
            StoredDoseAgreement = check?.Agreement,
            Warnings = warnings,
            Obstacles = obstacles,
        };
    }

    private static int[]? SizeOf(VoxelImage? image) => image is null ? null : [image.Grid.SizeX, image.Grid.SizeY, image.Grid.SizeZ];

    private static StructureReview Describe(Structure structure, ImportedCase imported, EndCaps endCaps, List<string> warnings) =>
        new(structure.Name, structure.Type, structure.Colour, structure.Contours.Count, Attempt(() => imported.SolidOf(structure, endCaps), warnings)?.VolumeCc);

    private static T? Attempt<T>(Func<T?> step, List<string> failures)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InputException exception)
        {
            failures.Add(exception.Message);
            return null;
        }
    }
}
