using Gomea.Experiments.Data;
using Gomea.Experiments.Options;
using Gomea.Registration;
using Gomea.Registration.Objectives;
using Gomea.Registration.Search;

namespace Gomea.Experiments.Catalog.Registration;

/// <summary>What a pair of files holds.</summary>
internal enum PairKind
{
    Auto,
    Landmarks,
    Contours,
    Labels,
}

internal sealed record FilePairOptions
{
    [Option("The file that belongs to the fixed image.", Accept = RegistrationOptions.PointFiles + "," + RegistrationOptions.ImageFiles,
        Choices = [RegistrationOptions.SquareToStar, RegistrationOptions.BreathingPhantom])]
    public required DataReference Fixed { get; init; }

    [Option("The file that belongs to the moving image.", Accept = RegistrationOptions.PointFiles + "," + RegistrationOptions.ImageFiles,
        Choices = [RegistrationOptions.SquareToStar, RegistrationOptions.BreathingPhantom])]
    public required DataReference Moving { get; init; }

    [Option("Landmarks match row by row, contours by nearest point; auto tells from the files.", Advanced = true)]
    public PairKind Kind { get; init; }

    [Option("The one structure to take from DICOM structure sets.", WhenAbsent = "all that both have", Advanced = true)]
    public string? Structure { get; init; }
}

internal sealed record StiffnessOptions
{
    [Option("A label map of the fixed image.", Accept = RegistrationOptions.ImageFiles)]
    public required DataReference Labels { get; init; }

    [Option("For a label, how many times as stiff as the rest it is, such as {\"2\": 10}.", Min = 0.01, Max = 100)]
    public required IReadOnlyDictionary<string, double> Factors { get; init; }
}

internal sealed record CarriedOptions
{
    [Option("A label map of the moving image, for the export 'labels'.", WhenAbsent = "the validation's", Accept = RegistrationOptions.ImageFiles)]
    public DataReference? Labels { get; init; }

    [Option("A dose in the moving image's world, for the export 'dose'.", Accept = RegistrationOptions.ImageFiles)]
    public DataReference? Dose { get; init; }

    [Option("Points in the fixed image, for the export 'points'.", WhenAbsent = "the validation's or the guidance's", Accept = RegistrationOptions.PointFiles)]
    public DataReference? Points { get; init; }
}

internal sealed record RegistrationOptions
{
    public const string SquareToStar = "square-to-star";
    public const string BreathingPhantom = "breathing-phantom";
    public const string ImageFiles = ".nii,.gz,.hdr,.img,.mha,.mhd,.raw,.zraw,.nrrd,.nhdr,.dcm,.zip,.png,.tif,.tiff,.jpg,.jpeg";
    public const string PointFiles = ".csv,.tsv,.txt,.pts,.fcsv,.json,.dcm";

    private static readonly RegistrationSettings Model = new();
    private static readonly SearchSettings Search = new();

    [Option("The image that stays: a file, a DICOM series in a folder or a zip, or a generated sample.", Accept = ImageFiles, Choices = [SquareToStar, BreathingPhantom])]
    public DataReference Fixed { get; init; } = DataReference.Sample(SquareToStar);

    [Option("The image that is deformed onto the fixed one.", WhenAbsent = "the sample's own", Accept = ImageFiles, Choices = [SquareToStar, BreathingPhantom])]
    public DataReference? Moving { get; init; }

    [Option("The images are compared only where this image is not 0, or inside this structure set's contours.", WhenAbsent = "everywhere", Accept = ImageFiles)]
    public DataReference? FixedMask { get; init; }

    [Option("The mask's structure, where its structure set has several.", Advanced = true)]
    public string? MaskStructure { get; init; }

    [Option("Squared difference for scans of one kind, correlation where contrast differs, mutual information across modalities.")]
    public SimilarityMeasure Similarity { get; init; }

    [Option("Landmarks or contours that should match. Their error becomes a third objective.")]
    public FilePairOptions? Guidance { get; init; }

    [Option("Landmarks, contours or label maps by which solutions are scored afterwards. The search never sees them.", WhenAbsent = "a sample's own")]
    public FilePairOptions? Validation { get; init; }

    [Option("Further landmarks to guide with. A row holds a point of the fixed image and then its match in the moving one.", Unit = "mm", Min = -1e6, Max = 1e6, Advanced = true)]
    public IReadOnlyList<double[]>? GuidanceLandmarks { get; init; }

    [Option("Further landmarks to score with, in the same form.", Unit = "mm", Min = -1e6, Max = 1e6, Advanced = true)]
    public IReadOnlyList<double[]>? ValidationLandmarks { get; init; }

    [Option("Label maps for Dice, beside validation by points.", Advanced = true)]
    public FilePairOptions? ValidationLabels { get; init; }

    [Option("Makes some tissues harder or easier to deform.", Advanced = true)]
    public StiffnessOptions? Stiffness { get; init; }

    [Option("Further data to carry through a solution on export.", Advanced = true)]
    public CarriedOptions? Carry { get; init; }

    [Option("The global alignment that is found first and costs no deformation.", Label = "Pre-alignment")]
    public PreAlignmentKind PreAlignment { get; init; }

    [Option("Cuts off the rarest extremes, and brings the moving image to the fixed one's intensity scale.", Advanced = true)]
    public bool NormaliseIntensities { get; init; } = Model.NormaliseIntensities;

    [Option("Whether both meshes move, or only the one over the moving image.", Advanced = true)]
    public MeshKind Mesh { get; init; }

    [Option("The vertices along the longest side of the finest mesh.", Min = 2, Max = 513, WhenAbsent = "from the voxel size", Advanced = true)]
    public int? GridPoints { get; init; }

    [Option("The number of meshes, each with cells half the size of the one before.", Min = 1, Max = 6, WhenAbsent = "from the mesh and the images", Advanced = true)]
    public int? Levels { get; init; }

    [Option("The most places at which an evaluation compares the images; larger ones are smoothed and subsampled.", Min = 1000, Max = 20_000_000, Advanced = true)]
    public int MostSamples { get; init; } = Model.MostSamples;

    [Option("Starts from gradient solves at a ladder of weights. Without it the algorithm works alone, from the coarsest mesh on.")]
    public bool WarmStart { get; init; } = Search.WarmStart;

    [Option("Keeps the algorithm away from solutions that hardly deform and hardly match.", Advanced = true)]
    public bool Steering { get; init; } = Search.Steering;

    [Option("Without a warm start: the generations on each mesh.", Min = 1, Max = 1_000_000, Advanced = true)]
    public int GenerationsPerLevel { get; init; } = Search.GenerationsPerLevel;

    [Option("Hides the structure, so that each trial costs a whole evaluation.", Advanced = true)]
    public bool BlackBox { get; init; }

    public RegistrationSettings ToModelSettings() => new()
    {
        Similarity = Similarity,
        PreAlignment = PreAlignment,
        NormaliseIntensities = NormaliseIntensities,
        Mesh = Mesh,
        GridPoints = GridPoints,
        Levels = Levels,
        MostSamples = MostSamples,
    };
}
