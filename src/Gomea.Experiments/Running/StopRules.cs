using Gomea.Experiments.Options;

namespace Gomea.Experiments.Running;

/// <summary>A run stops at the first of these that it reaches.</summary>
public sealed record StopRules
{
    public static IReadOnlyList<OptionDescriptor> Options { get; } = OptionRecord.Describe(new StopRules());

    [Option("The objective value to reach; for several objectives, the IGD.")]
    public double? Target { get; init; }

    [Option("The most evaluations; a partial one counts for its share.", Min = 1)]
    public double? Evaluations { get; init; }

    [Option("The most time spent optimizing.", Unit = "s", Min = 0.001, Max = 2_592_000)]
    public double? Seconds { get; init; }

    [Option("The most generations, over all populations.", Min = 1)]
    public long? Generations { get; init; }

    /// <summary>These rules, with the others' where they have one.</summary>
    internal StopRules With(StopRules changes) => new()
    {
        Target = changes.Target ?? Target,
        Evaluations = changes.Evaluations ?? Evaluations,
        Seconds = changes.Seconds ?? Seconds,
        Generations = changes.Generations ?? Generations,
    };

    /// <summary>Rules with a limit stand as they are. Otherwise the problem's budget applies, with this target if there is one.</summary>
    internal StopRules Or(StopRules budget) => (Evaluations ?? Seconds ?? Generations) is null ? budget with { Target = Target ?? budget.Target } : this;
}
