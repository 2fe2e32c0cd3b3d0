using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Planning;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Samples;
using Gomea.Experiments.Data;
using Gomea.Experiments.Options;
using Gomea.Optimization;
using ClinicalProtocol = Gomea.Brachytherapy.Protocols.Protocol;

namespace Gomea.Experiments.Catalog.Brachytherapy;

internal enum PlanningMethod
{
    Tuned,
    Dissertation,
}

internal sealed record CriterionOptions
{
    [Option("The organ's name, such as prostate, vesicles, urethra, rectum or bladder.")]
    public required string Organ { get; init; }

    [Option("An index and its limit, such as 'V100 > 95%' or 'D2cc < 9.6Gy'.")]
    public required string Aim { get; init; }

    [Option("What the criterion is part of.", WhenAbsent = "coverage for a lower limit, sparing for an upper one")]
    public CriterionRole? Role { get; init; }
}

internal sealed record BrachytherapyOptions
{
    private const string DefaultProtocol = "amc-prostate";
    private static readonly PlanningSettings Defaults = new();

    [Option("A DICOM-RT export with a plan and its structures, as a folder, a zip or the plan's file; or a synthetic sample.", Choices = [SampleCases.Easy, SampleCases.Hard])]
    public DataReference Case { get; init; } = DataReference.Sample(SampleCases.Easy);

    [Option("Where the case holds several plans: the name of one's file, or its place in their order by name, such as #2.", Advanced = true)]
    public string? Plan { get; init; }

    [Option("The criteria by which plans are judged: a built-in protocol or a protocol file.", Choices = [DefaultProtocol], Accept = ".json")]
    public DataReference Protocol { get; init; } = DataReference.Sample(DefaultProtocol);

    [Option("Criteria of your own, which replace the protocol's.", Advanced = true)]
    public IReadOnlyList<CriterionOptions>? Criteria { get; init; }

    [Option("The source's TG-43 data: a built-in source or a source file.", WhenAbsent = "from the plan", Accept = ".json",
        Choices = ["flexisource", "gammamed-plus", "gammamed-plus-pdr", "mhdr-v2", "vs2000"])]
    public DataReference? Source { get; init; }

    [Option("The prescribed dose of one fraction.", Label = "Prescription", Unit = "Gy", Min = 0.001, Max = PlanReader.MostPrescriptionGy, WhenAbsent = "from the plan")]
    public double? PrescriptionGy { get; init; }

    [Option("For an organ of the protocol, the name of its structure, several joined by ' + ', or 'none'.", WhenAbsent = "matched by name", Advanced = true)]
    public IReadOnlyDictionary<string, string>? Structures { get; init; }

    [Option("How far a structure reaches past its first and last contour.", Advanced = true)]
    public EndCaps EndCaps { get; init; }

    [Option("Cuts the urethra out of the targets.", Advanced = true)]
    public bool ExcludeUrethra { get; init; }

    [Option("The dose calculation points of the search. Results are scored on 500,000 others.", Min = 1000, Max = 1_000_000)]
    public int DosePoints { get; init; } = Defaults.DosePoints;

    [Option("The dissertation's method has random points, equally many in each organ, and no warm start.")]
    public PlanningMethod Method { get; init; }

    [Option("How the search's points are spread.", WhenAbsent = "from the method", Advanced = true)]
    public PointPattern? PointPattern { get; init; }

    [Option("Puts the search's points where they decide an index.", WhenAbsent = "from the method", Advanced = true)]
    public bool? FocusPoints { get; init; }

    [Option("Starts from plans found by gradient descent on smoothed indices.", WhenAbsent = "from the method", Advanced = true)]
    public bool? WarmStart { get; init; }

    [Option("Optimizes the weighted LCI and LSI, which also improve the criteria that are not the worst.", Advanced = true)]
    public bool Weighted { get; init; } = Defaults.Weighted;

    [Option("Dwell positions farther than this outside the targets stay empty.", Label = "Target margin", Unit = "mm", Min = 0, Max = 1000, Advanced = true)]
    public double TargetMarginMm { get; init; } = Defaults.TargetMarginMm;

    [Option("Dwell positions in the urethra or this near to it stay empty.", Label = "Urethra margin", Unit = "mm", Min = 0, Max = 1000, Advanced = true)]
    public double UrethraMarginMm { get; init; } = Defaults.UrethraMarginMm;

    [Option("The most by which the times of neighbouring active dwell positions may differ.", Label = "Largest jump", Unit = "s", Min = 0.01, Max = 1e4, WhenAbsent = "no limit", Advanced = true)]
    public double? MaxJumpSeconds { get; init; }

    [Option("Rounds the front's times to the afterloader's step before they are scored.", Label = "Time step", Unit = "s", Min = 0.001, Max = 10, WhenAbsent = "no rounding", Advanced = true)]
    public double? TimeStepSeconds { get; init; }

    [Option("The part of the front that is searched.", Label = "LSI range", Min = -1000, Max = 1000, Advanced = true)]
    public Interval LsiRange { get; init; } = new(Defaults.LsiRange.Low, Defaults.LsiRange.High);

    public ImportedCase ReadCase() => Case.Path is { } path ? CaseReader.Read(path, Case.Name, Plan) : SampleCases.Open(Case.Name);

    public CaseSettings ToCaseSettings() => new()
    {
        Protocol = Criteria is { Count: > 0 } lines ? ClinicalProtocol.From("custom", lines.Select(line => (line.Organ, line.Aim, line.Role)))
            : Protocol.Path is null ? ClinicalProtocol.Named(Protocol.Name)
            : ClinicalProtocol.Read(FileOf(Protocol)),
        Source = Source is null ? null : Source.Path is null ? SourceLibrary.Named(Source.Name) : SourceFile.Read(FileOf(Source)),
        PrescriptionGy = PrescriptionGy,
        Structures = Structures,
        EndCaps = EndCaps,
        ExcludeUrethra = ExcludeUrethra,
    };

    public PlanningSettings ToPlanningSettings()
    {
        var method = Method == PlanningMethod.Dissertation ? PlanningSettings.Dissertation : Defaults;
        return new()
        {
            DosePoints = DosePoints,
            Pattern = PointPattern ?? method.Pattern,
            FocusPoints = FocusPoints ?? method.FocusPoints,
            WarmStart = WarmStart ?? method.WarmStart,
            Weighted = Weighted,
            TargetMarginMm = TargetMarginMm,
            UrethraMarginMm = UrethraMarginMm,
            MaxJumpSeconds = MaxJumpSeconds,
            TimeStepSeconds = TimeStepSeconds,
            LsiRange = LsiRange.Low < LsiRange.High ? (LsiRange.Low, LsiRange.High) : throw new InputException("'lsiRange' must run from a low to a higher value."),
        };
    }

    // An upload is a folder, even if it is of one file.
    private static string FileOf(DataReference reference) => !Directory.Exists(reference.Path) ? reference.Path!
        : Directory.EnumerateFiles(reference.Path).Take(2).ToArray() is [var only] ? only
        : throw new InputException($"{reference.Name}: one JSON file is needed here.");
}
