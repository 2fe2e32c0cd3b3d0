using System.Globalization;
using Gomea.Experiments.Data;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Imaging.Points;
using Gomea.Optimization;
using Gomea.Registration;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using Gomea.Registration.Results;
using Gomea.Registration.Samples;

namespace Gomea.Experiments.Catalog.Registration;

/// <summary>Reads and checks all that a registration's options name, and keeps what the search may see apart from the truth.</summary>
internal sealed class RegistrationFiles
{
    private readonly RegistrationOptions options;
    private readonly SamplePair? sample;
    private readonly List<string> notes = [];

    public RegistrationFiles(RegistrationOptions options)
    {
        this.options = options;
        sample = OpenSample(options);
        Input = sample is null ? new RegistrationInput(ReadImage(options.Fixed), ReadImage(options.Moving!)) : new RegistrationInput(sample.Fixed, sample.Moving);
        CheckDimension(Input.Moving, options.Moving ?? options.Fixed);
        Input = Input with
        {
            FixedMask = options.FixedMask is { } mask ? ImageInput.ReadMask(FileOf(mask), Input.Fixed.Grid, options.MaskStructure) : null,
            Guidance = options.Guidance is { } guidance ? InputFile.Naming("guidance", () => ReadGuidance(guidance)) : [],
            Stiffness = options.Stiffness is { } stiffness ? InputFile.Naming("stiffness", () => ReadStiffness(stiffness)) : null,
        };
        Truth = options.Validation is { } validation ? InputFile.Naming("validation", () => ReadTruth(validation)) : sample?.Truth ?? new Validation();
        Truth = options.ValidationLabels is { } labels ? Truth with { Labels = InputFile.Naming("validationLabels", () => ReadLabels(labels)) } : Truth;
        if (options.GuidanceLandmarks is { Count: > 0 } guiding)
        {
            Input = Input with { Guidance = [.. Input.Guidance, .. PointPairing.Apart(InputFile.Naming("guidanceLandmarks", () => PointPairing.FromRows(guiding, Input)))] };
        }

        if (options.ValidationLandmarks is { Count: > 0 } scoring)
        {
            var (inFixed, inMoving) = InputFile.Naming("validationLandmarks", () => PointPairing.FromRows(scoring, Input));
            Truth = Truth with { Landmarks = new PointGroup([.. Truth.Landmarks?.Fixed ?? [], .. inFixed], [.. Truth.Landmarks?.Moving ?? [], .. inMoving]) };
        }

        Labels = options.Carry?.Labels is { } carried ? ReadLabels(carried, Input.Moving) : Truth.Labels?.Moving;
        Dose = options.Carry?.Dose is { } dose ? CheckOverlap(ReadImage(dose), dose, Input.Moving) : null;
        PointsMm = options.Carry?.Points is { } points ? ReadPoints(points, Input.Fixed, null).PointsMm
            : Truth.Landmarks?.Fixed ?? [.. (Truth.Contours.Count > 0 ? Truth.Contours : Input.Guidance).SelectMany(group => group.Fixed)];
    }

    public RegistrationInput Input { get; }

    public Validation Truth { get; }

    /// <summary>The moving image's labels, to be warped.</summary>
    public VoxelImage? Labels { get; }

    public VoxelImage? Dose { get; }

    /// <summary>Points of the fixed image, to be mapped.</summary>
    public IReadOnlyList<Vector3D> PointsMm { get; }

    /// <summary>What reading changed or noticed.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>An image with the values of its file: the search saw padding raised to air, and an export must not.</summary>
    public static VoxelImage AsStored(VoxelImage image, DataReference? reference) =>
        image.Notes.Count > 0 && reference?.Path is { } path && ImageFile.Read(path) is { DoseScaling: null } stored
        && stored.Voxels.Length == image.Voxels.Length && Array.TrueForAll(stored.Voxels, float.IsFinite)
            ? image with { Voxels = stored.Voxels }
            : image;

    /// <summary>One image on its own, for a form that may not name the other yet.</summary>
    public static VoxelImage Preview(DataReference reference, Side side) => reference.Path is not null
        ? ImageInput.ReadScalar(FileOf(reference))
        : side == Side.Fixed ? SampleNamed(reference.Name).Fixed : SampleNamed(reference.Name).Moving;

    private static SamplePair SampleNamed(string name) => name == RegistrationOptions.SquareToStar ? SquareToStar.Create() : BreathingPhantom.Create();

    private static SamplePair? OpenSample(RegistrationOptions options) => (options.Fixed, options.Moving) switch
    {
        ({ Path: not null }, { Path: not null }) => null,
        ({ Path: not null }, _) => throw new InputException("'fixed' names an image, so 'moving' must name one too."),
        (var inFixed, { } inMoving) when inMoving != inFixed => throw new InputException($"'fixed' is the sample '{inFixed.Name}', which has its own moving image. Name two files, or leave 'moving' out."),
        _ => SampleNamed(options.Fixed.Name),
    };

    // An upload is a folder, even if it is of one file.
    private static string FileOf(DataReference reference) => reference.Path is not { } path
        ? throw new InputException($"'{reference.Name}' is a sample, and a file is needed here.")
        : Directory.Exists(path) && Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories).Take(2).ToArray() is [var only] ? only : path;

    private static bool HoldsPoints(string path) => File.Exists(path) && (DicomReader.IsDicom(InputFile.ReadStart(path))
        ? InputFile.Naming(InputFile.NameOf(path), () => !DicomReader.Read(path).Contains(Tags.PixelData))
        : !ImageFile.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase));

    private static bool AreContours(FilePairOptions pair, PointList inFixed, PointList inMoving) => pair.Kind != PairKind.Auto
        ? pair.Kind == PairKind.Contours
        : inFixed.IsContour || inMoving.IsContour || (PointPairing.TracesCurves(inFixed) && PointPairing.TracesCurves(inMoving)
            && (inFixed.Count != inMoving.Count || InputFile.NameOf(FileOf(pair.Fixed)).Contains("contour", StringComparison.OrdinalIgnoreCase)));

    private VoxelImage CheckDimension(VoxelImage image, DataReference reference) => image.Grid.Dimension == Input.Dimension
        ? image
        : throw new InputException($"{reference.Name}: this image is {image.Grid.Dimension}D and the fixed image is {Input.Dimension}D.");

    private VoxelImage CheckOverlap(VoxelImage image, DataReference reference, VoxelImage owner) =>
        CheckDimension(image, reference).Grid is var grid && (owner.Grid.Contains(grid.CentreMm) || grid.Contains(owner.Grid.CentreMm))
            ? image
            : throw new InputException($"{reference.Name}: this lies elsewhere than the image that it belongs to. Check its origin and spacing.");

    private VoxelImage ReadImage(DataReference reference)
    {
        var image = ImageInput.ReadScalar(FileOf(reference));
        notes.AddRange(image.Notes.Select(note => $"{reference.Name}: {note}"));
        return image;
    }

    private VoxelImage ReadLabels(DataReference reference, VoxelImage owner)
    {
        var labels = CheckOverlap(ImageInput.ReadLabels(FileOf(reference)), reference, owner);
        return labels.Voxels.AsSpan().ContainsAnyExcept(0) ? labels : throw new InputException($"{reference.Name}: the label map holds nothing but 0.");
    }

    private (VoxelImage Fixed, VoxelImage Moving) ReadLabels(FilePairOptions pair) => (ReadLabels(pair.Fixed, Input.Fixed), ReadLabels(pair.Moving, Input.Moving));

    private PointList ReadPoints(DataReference reference, VoxelImage owner, string? structure)
    {
        var points = PointFile.Read(FileOf(reference), owner.Grid, structure);
        notes.AddRange(points.Notes.Select(note => $"{reference.Name}: {note}"));
        return points;
    }

    private bool NamesTheSample(FilePairOptions pair) => sample is not null && pair.Fixed == options.Fixed && pair.Moving == options.Fixed;

    private Validation ReadTruth(FilePairOptions pair)
    {
        if (NamesTheSample(pair))
        {
            return sample!.Truth;
        }

        if (pair.Kind == PairKind.Labels || (pair.Kind == PairKind.Auto && !HoldsPoints(FileOf(pair.Fixed))))
        {
            return new Validation { Labels = ReadLabels(pair) };
        }

        var (inFixed, inMoving) = (ReadPoints(pair.Fixed, Input.Fixed, pair.Structure), ReadPoints(pair.Moving, Input.Moving, pair.Structure));
        return InputFile.Naming($"{pair.Fixed.Name} and {pair.Moving.Name}", () => AreContours(pair, inFixed, inMoving)
            ? new Validation { Contours = PointPairing.Contours(inFixed, inMoving, notes) }
            : new Validation { Landmarks = PointPairing.Landmarks(inFixed, inMoving) });
    }

    private IReadOnlyList<PointGroup> ReadGuidance(FilePairOptions pair) => NamesTheSample(pair) ? sample!.Guidance : ReadTruth(pair) switch
    {
        { Landmarks: { } landmarks } => PointPairing.Apart(landmarks),
        { Labels: var (inFixed, inMoving) } => LabelOutlines.Pair(inFixed, inMoving),
        var truth => truth.Contours,
    };

    private VoxelImage ReadStiffness(StiffnessOptions stiffness)
    {
        var labels = ReadLabels(stiffness.Labels, Input.Fixed);
        var factors = new Dictionary<float, float>();
        foreach (var (key, factor) in stiffness.Factors)
        {
            factors[int.TryParse(key, CultureInfo.InvariantCulture, out var label) && labels.Voxels.Contains(label)
                ? label
                : throw new InputException($"'factors' names the label '{key}', which {stiffness.Labels.Name} does not hold.")] = (float)factor;
        }

        var onFixed = Resampling.Onto(labels, Input.Fixed.Grid, Interpolation.Nearest);
        return new VoxelImage(onFixed.Grid, Array.ConvertAll(onFixed.Voxels, label => factors.GetValueOrDefault(label, 1)));
    }
}
