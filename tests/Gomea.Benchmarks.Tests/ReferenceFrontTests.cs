using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Threading;

namespace Gomea.Benchmarks.Tests;

public class ReferenceFrontTests
{
    [Theory]
    [InlineData("zdt1", 2, "ZDT1", 1e-3)]
    [InlineData("zdt2", 2, "ZDT2", 1e-3)]
    [InlineData("zdt3", 2, "ZDT3", 1e-3)]
    [InlineData("zdt4", 2, "ZDT4", 1e-3)]
    [InlineData("zdt6", 2, "ZDT6", 1e-3)]
    [InlineData("dtlz1", 3, "DTLZ1.3D", 5e-3)]
    [InlineData("dtlz2", 2, "DTLZ2.2D", 1e-3)]
    [InlineData("dtlz2", 3, "DTLZ2.3D", 1e-2)]
    [InlineData("dtlz5", 3, "DTLZ5.3D", 2e-3)]
    [InlineData("dtlz7", 2, "DTLZ7.2D", 1e-3)]
    [InlineData("dtlz7", 3, "DTLZ7.3D", 3e-2)]
    [InlineData("wfg1", 2, "WFG1.2D", 2e-2)]
    [InlineData("wfg2", 2, "WFG2.2D", 2e-2)]
    [InlineData("wfg3", 2, "WFG3.2D", 1e-2)]
    [InlineData("wfg4", 3, "WFG4.3D", 4e-2)]
    public void Fronts_lie_on_those_of_jMetal(string name, int objectives, string file, double spacing)
    {
        var benchmark = BenchmarkSuite.Named(name).WithObjectives(objectives);
        var (ours, theirs) = (benchmark.ReferenceFront(benchmark.DefaultDimension)!, NumberTable.Read($"benchmarks/fronts/{file}.csv"));
        Assert.InRange(FrontDistance.Igd(ours, theirs), 0, spacing);

        // Their sets have gaps.
        Assert.InRange(FrontDistance.Gd(ours, theirs), 0, 2 * spacing);
        Assert.All(ours, point => Assert.True(Dominance.Covers(point, benchmark.ReferencePoint(benchmark.DefaultDimension))));
    }

    // Nobody else publishes these fronts, so a search must come near each and never get past it.
    [Theory]
    [InlineData("genmed", 10)]
    [InlineData("mosoreb", 11)]
    [InlineData("sphere-soreb", 5)]
    [InlineData("bd1", 6)]
    [InlineData("bd2", 10)]
    public void A_search_reaches_the_front_and_finds_nothing_beyond_it(string name, int dimension)
    {
        var benchmark = BenchmarkSuite.Named(name);
        var (reference, target) = (benchmark.ReferenceFront(dimension)!, benchmark.DefaultTarget(dimension)!.Value);
        var optimizer = new MoRvGomea(benchmark.Create(dimension), new MoRvGomeaSettings(), 1, WorkerTeam.Single);
        while (optimizer.Step(1e6) && (optimizer.Generations % 20 != 0 || FrontDistance.Igd(optimizer.Observe().Front, reference) > target))
        {
        }

        var front = optimizer.Result().Select(solution => solution.Objectives).ToArray();
        Assert.InRange(FrontDistance.Igd(front, reference), 0, target);
        Assert.DoesNotContain(front, point => reference.Any(known => point[0] < known[0] - 1e-4 && point[1] < known[1] - 1e-4));
    }
}
