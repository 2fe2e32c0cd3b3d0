namespace Gomea.Experiments.Catalog.Algorithms;

/// <summary>The values of <c>linkage</c>. Those that the run has to learn have the names of <see cref="Optimization.Linkage.Learning.LinkageLearning"/>.</summary>
internal enum LinkageKind
{
    Auto,
    Univariate,
    Blocks,
    Full,
    LinkageTree,
    BoundedTree,
    FitnessTree,
    FitnessMarginal,
    DifferentialGrouping,
    UcondGg,
    UcondFg,
    UcondHg,
    McondHg,
    Custom,
}
