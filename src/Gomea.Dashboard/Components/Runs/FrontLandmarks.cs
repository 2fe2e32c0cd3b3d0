using Gomea.Dashboard.Components.Charts;
using Gomea.Experiments.Catalog;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>What a problem knows to draw beside any front of its own.</summary>
internal static class FrontLandmarks
{
    private const int FirstBaselineColour = 3;

    public static IEnumerable<PointSet> Reference(ProblemSetup? setup) =>
        setup?.ReferenceFront is { } front ? [new PointSet("Reference front", SeriesStyle.Reference, front)] : [];

    public static IEnumerable<PointSet> Baselines(ProblemSetup? setup) => (setup?.Baselines ?? [])
        .Select((baseline, order) => new PointSet(baseline.Name, SeriesStyle.Landmark, [baseline.Objectives], FirstBaselineColour + order));
}
