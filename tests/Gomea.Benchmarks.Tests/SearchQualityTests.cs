using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Threading;

namespace Gomea.Benchmarks.Tests;

public class SearchQualityTests
{
    // The budgets are three times the medians of the authors' C program, where it has one.
    [Theory]
    [InlineData("sphere", 1000, 3 * 1054)]
    [InlineData("rosenbrock", 100, 3 * 44_654)]
    [InlineData("rastrigin", 100, 3 * 21_032)]
    [InlineData("soreb", 80, 3 * 21_324)]
    [InlineData("step", 100, 10_000)]
    [InlineData("michalewicz", 50, 100_000)]
    [InlineData("griewank", 50, 100_000)]
    public void RvGomea_solves_most_seeds_within_the_budget(string name, int dimension, double evaluations)
    {
        var benchmark = BenchmarkSuite.Named(name);
        var target = benchmark.DefaultTarget(dimension)!.Value;
        var solved = Enumerable.Range(1, 5).Count(seed =>
        {
            var optimizer = new RvGomea(benchmark.Create(dimension), new RvGomeaSettings(), (ulong)seed, WorkerTeam.Single);
            while (optimizer.Step(evaluations) && optimizer.Observe().Front[0][0] > target)
            {
            }

            return optimizer.Result()[0].Objectives[0] <= target;
        });
        Assert.InRange(solved, 3, 5);
    }

    [Theory]
    [InlineData("zdt1", 100, 3000, 5e-3)]
    [InlineData("zdt2", 30, 5000, 5e-3)]
    [InlineData("zdt3", 100, 8000, 5e-3)]
    [InlineData("zdt6", 10, 10_000, 5e-3)]
    [InlineData("dtlz2", 12, 20_000, 3e-2)]
    public void MoRvGomea_reaches_the_front_within_the_budget(string name, int dimension, double evaluations, double igd)
    {
        var benchmark = BenchmarkSuite.Named(name);
        var optimizer = new MoRvGomea(benchmark.Create(dimension), new MoRvGomeaSettings(), 1, WorkerTeam.Single);
        while (optimizer.Step(evaluations))
        {
        }

        Assert.InRange(FrontDistance.Igd([.. optimizer.Result().Select(solution => solution.Objectives)], benchmark.ReferenceFront(dimension)!), 0, igd);
    }

    [Theory]
    [InlineData("rosenbrock", 3000)]
    [InlineData("soreb", 1000)]
    [InlineData("griewank", 700)]
    [InlineData("genmed", 700)]
    public void Many_batches_give_the_same_numbers_on_any_number_of_threads(string name, int dimension)
    {
        double[] Run(int threads)
        {
            using var workers = new WorkerTeam(threads);
            var optimizer = Create(name, dimension, null, workers);
            while (optimizer.Generations < 14)
            {
                optimizer.Step();
            }

            return [.. optimizer.Result().SelectMany(solution => solution.Variables.Concat(solution.Objectives)), optimizer.Evaluations];
        }

        Assert.Equal(Run(1), Run(3));
    }

    [Theory]
    [InlineData("rosenbrock", 0)]
    [InlineData("soreb", 0)]
    [InlineData("michalewicz", 0)]
    [InlineData("zdt1", 500)]
    public void Generations_allocate_nothing_but_new_places_in_the_archive(string name, int bytesPerGeneration)
    {
        var optimizer = Create(name, 20, 60, WorkerTeam.Single);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var generation = 0; generation < 60; generation++)
            {
                optimizer.Step();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.InRange(Allocated(), 0, 60 * bytesPerGeneration);
    }

    private static IOptimizer Create(string name, int dimension, int? populationSize, WorkerTeam workers)
    {
        var problem = BenchmarkSuite.Named(name).Create(dimension);
        return problem.ObjectiveCount == 1
            ? new RvGomea(problem, new RvGomeaSettings { PopulationSize = populationSize }, 1, workers)
            : new MoRvGomea(problem, new MoRvGomeaSettings { PopulationSize = populationSize, ArchiveSize = 100 }, 1, workers);
    }
}
