using Gomea.Analysis.Statistics;

using static Gomea.Performance.BenchmarkRuns;

namespace Gomea.Performance.Suites;

/// <summary>Our baselines beside pagmo's, and the finding of Bosman and Alderliesten on incremental estimation.</summary>
internal static class BaselineSuite
{
    private const double FairShare = 1.25;

    private static readonly (string Name, int Dimension)[] PapersProblems = [("zdt1", 30), ("zdt2", 30), ("zdt3", 30), ("zdt4", 10), ("zdt6", 10), ("bd1", 10), ("bd2", 10)];

    public static IEnumerable<PerformanceCase> Cases() =>
    [
        .. from name in (string[])["sphere", "rosenbrock", "soreb"]
           from dimension in (int[])[20, 40]
           select Beside($"cma-es-{name}-{dimension}", Problem(name, dimension, blackBox: true), Algorithm("cma-es"), Target, $"pagmo-cmaes,{name},{dimension},full,bbo,ipop"),
        Beside("nsga2", Problem("zdt1", 30, blackBox: true), Algorithm("nsga2") + ", \"archiveSize\": 0", FrontTarget, "pagmo-nsga2,zdt1,30,-,bbo,fixed100"),
        Beside("nsga2-archive", Problem("zdt1", 30, blackBox: true), Algorithm("nsga2"), FrontTarget, "pagmo-nsga2,zdt1,30,-,bbo,fixed100+archive"),
        new("incremental", Incremental, IsLong: true),
    ];

    private static PerformanceCase Beside(string name, string problem, string algorithm, double target, string peerKey) => new(name, bench =>
    {
        var peer = PeerResult.Recorded(peerKey);
        bench.Compare(bench.SolveWithin(problem, algorithm, 9, target, 3 * peer.Evaluations), peer, timesEvaluations: FairShare);
    });

    // The paper rejects samples outside the bounds. With a full matrix and an optimum in a corner nearly all are, so there they are clamped.
    private static void Incremental(Bench bench)
    {
        var settings = from model in new[] { (Linkage: "univariate", Bounds: "resample"), (Linkage: "full", Bounds: "clamp") }
                       from problem in PapersProblems
                       from algorithm in (string[])["mamalgam", "imamalgam"]
                       select (model.Linkage, model.Bounds, problem.Name, problem.Dimension, algorithm);
        foreach (var (linkage, bounds, name, dimension, algorithm) in settings)
        {
            var ours = bench.SolveWithin(Problem(name, dimension, blackBox: true), Algorithm(algorithm, linkage) + $", \"boundHandling\": \"{bounds}\"", 5, 0.01, 5e5);
            var igd = Quantiles.Median(ours.Runs.Select(run => (double)run["igd"]!));
            bench.Note($"{name}, {linkage}, {algorithm}: evaluations to IGD 0.01; {ours.Solved} of {ours.Runs.Count} solved, final IGD {igd:G2}", ours.MedianEvaluations);
        }
    }
}
