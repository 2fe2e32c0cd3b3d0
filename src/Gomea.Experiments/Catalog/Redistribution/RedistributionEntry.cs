using Gomea.Experiments.Data;
using Gomea.Experiments.Options;
using Gomea.Registration.Redistribution;

namespace Gomea.Experiments.Catalog.Redistribution;

internal sealed record RedistributionOptions
{
    [Option(
        "A CSV file whose first three columns of numbers are the objectives, such as a run's front.csv, or a sample.",
        Choices = [SampleFronts.Irregular, SampleFronts.Clustered, SampleFronts.Sphere, SampleFronts.Curve],
        Accept = ".csv,.tsv,.txt")]
    public DataReference Front { get; init; } = DataReference.Sample(SampleFronts.Irregular);

    [Option("How many points are placed. A longer file is thinned evenly.", Min = 3, Max = RedistributionProblem.MaxPoints, WhenAbsent = "100 of a sample, all of a file")]
    public int? Points { get; init; }

    [Option("Which end of each objective gathers at its corner of the triangle.")]
    public CornerMeaning Corners { get; init; } = CornerMeaning.Minimum;

    [Option("The objectives, counted from 1, whose sign is turned first because they were maximized.", Min = 1, Max = 3, WhenAbsent = "none", Advanced = true)]
    public IReadOnlyList<int>? Maximized { get; init; }

    [Option("The highest spread objective allowed, in multiples of an even lattice's; 0 for no limit, as in the dissertation.", Min = 0, Max = 1e12, Advanced = true)]
    public double MaxCrowding { get; init; } = 10;

    [Option("Start from an even lattice; without it, from the dissertation's random layouts.", Advanced = true)]
    public bool WarmStart { get; init; } = true;
}

internal sealed class RedistributionEntry : ProblemEntry<RedistributionOptions>
{
    public const string ProblemName = "front-redistribution";

    public override string Name => ProblemName;

    public override string Title => "Front redistribution";

    public override string Summary => "Spreads a front of three objectives evenly over a triangle, while keeping its structure.";

    public override string Category => "Applications";

    public override bool IsMultiObjective => true;

    public override ProblemSetup Open(RedistributionOptions options) => new RedistributionSetup(options, InputFront.Open(options.Front, options.Points));
}
