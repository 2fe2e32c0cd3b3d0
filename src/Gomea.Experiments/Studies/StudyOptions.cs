using Gomea.Experiments.Options;

namespace Gomea.Experiments.Studies;

internal enum StudyKind
{
    None,
    DoubleDimension,
    BisectPopulation,
}

/// <summary>How an experiment chooses further runs from the results of its earlier ones.</summary>
internal sealed record StudyOptions
{
    public const string Key = "study";

    public static IReadOnlyList<OptionDescriptor> Options { get; } = OptionRecord.Describe(new StudyOptions());

    [Option("Doubles the dimension while every run reaches the target, or searches the population size with the lowest ERT.")]
    public StudyKind Kind { get; init; }

    [Option("The largest dimension or population size to try.", Min = 1, WhenAbsent = "10 million variables, 100,000 for several objectives; 4096 solutions")]
    public int? Limit { get; init; }

    [Option("For bisection: the first and smallest population size.", Min = 2, Advanced = true)]
    public int From { get; init; } = 8;

    [Option("For bisection: it ends once the sizes tried on either side lie within this share of the best one.", Min = 0.01, Max = 1, Advanced = true)]
    public double Tolerance { get; init; } = 0.1;
}
