using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Options;
using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Phantom;

namespace Gomea.Experiments.Catalog.Phantom;

internal sealed record PhantomOptions
{
    private const string Images = ".nii,.gz,.mha,.mhd,.raw,.zraw,.nrrd,.nhdr,.zip";

    [Option("A label image of the organs before the applicator is placed.", Choices = [GeneratedAnatomy.Name], Accept = Images)]
    public DataReference Source { get; init; } = DataReference.Sample(GeneratedAnatomy.Name);

    [Option("A label image of the organs with the applicator in place, in the same coordinates.", WhenAbsent = "the sample's", Accept = Images)]
    public DataReference? Target { get; init; }

    [Option("A mask of the applicator in its place.", WhenAbsent = "the sample's, or none", Accept = Images)]
    public DataReference? Applicator { get; init; }

    [Option("The side of the cubes that are cut into tetrahedra. A smaller one is slower and more exact.", Label = "Resolution", Unit = "mm", Min = 3, Max = 25)]
    public double ResolutionMm { get; init; } = 12;

    [Option("The labels that make up the bladder.", Min = 1, Advanced = true)]
    public IReadOnlyList<int> BladderLabels { get; init; } = [1];

    [Option("The labels that make up the vagina and the uterus.", Min = 1, Advanced = true)]
    public IReadOnlyList<int> UterusLabels { get; init; } = [2];

    [Option(ExpensiveSetup.ReuseHelp, Advanced = true)]
    public bool Reuse { get; init; } = true;
}

internal sealed class PhantomEntry(MachineSettings machine) : ProblemEntry<PhantomOptions>, INeedsMachine
{
    public override string Name => "virtual-phantom";

    public override string Title => "Virtual phantom";

    public override string Summary => "Fits ten parameters of a finite-element model of the bladder and the vagina-uterus to a target. For research, not for treating patients.";

    public override string Category => "Applications";

    public override bool IsMultiObjective => true;

    public override bool IsExpensive => true;

    public ProblemEntry On(MachineSettings settings) => new PhantomEntry(settings);

    public override ProblemSetup Open(PhantomOptions options) => new PhantomSetup(options, Read(options), options.Reuse ? machine.Blobs : null);

    private static PhantomCase Read(PhantomOptions options)
    {
        if (options.Source.Path is null)
        {
            return (options.Target ?? options.Applicator) is null
                ? GeneratedAnatomy.Case
                : throw new InputException("The generated anatomy has its own target and applicator. Give your own 'source' too.");
        }

        if (options.BladderLabels.Count == 0 || options.UterusLabels.Count == 0 || options.BladderLabels.Intersect(options.UterusLabels).Any())
        {
            throw new InputException("'bladderLabels' and 'uterusLabels' each need a label, and must not share one.");
        }

        static VoxelImage Labels(string key, DataReference? data) =>
            InputErrors.At(key, () => ImageInput.ReadLabels(data?.Path ?? throw new InputException("This label image is needed with your own 'source'.")));
        Mask[] Both(string key, DataReference? data) => PhantomCase.OrgansIn(Labels(key, data), key, options.BladderLabels, options.UterusLabels);
        var applicator = options.Applicator is null ? null : Labels("applicator", options.Applicator);
        var read = new PhantomCase(
            Both("source", options.Source),
            Both("target", options.Target),
            applicator is null ? null : new Mask("The applicator", applicator.Grid, Array.ConvertAll(applicator.Voxels, value => value != 0)));
        return read.Source.Zip(read.Target).Any(pair => Enumerable.Range(0, 3).All(axis => pair.First.LowMm[axis] < pair.Second.HighMm[axis] && pair.Second.LowMm[axis] < pair.First.HighMm[axis]))
            ? read
            : throw new InputException("The organs of 'source' and 'target' lie apart. Align the images rigidly first, so that they are in the same coordinates.");
    }
}
