using static Gomea.Performance.BenchmarkRuns;

namespace Gomea.Performance.Suites;

/// <summary>RV-GOMEA and MO-RV-GOMEA with default settings, beside the authors' programs.</summary>
internal static class CoreSuite
{
    public static IEnumerable<PerformanceCase> Cases() =>
    [
        BesideC("sphere", 10_000, "uni,gbo,ims10", seeds: 15),
        BesideC("sphere", 100_000, "uni,gbo,ims10", seeds: 5),
        BesideC("rosenbrock", 1000, "uni,gbo,ims10", seeds: 30),
        BesideC("rastrigin", 1000, "uni,gbo,ims10", seeds: 15),
        BesideC("soreb", 1280, "b5,gbo,ims50", seeds: 15),
        new("two-threads", TwoThreads),
        new("five-million", FiveMillion),
        new("zdt1-1000", bench =>
            bench.Compare(SolveFront(bench, "zdt1"), PeerResult.Recorded("mo-rv-gomea-port,zdt1,1000,uni,gbo,ims50"), timesSooner: 15)),
        new("zdt3-1000", bench => bench.SolvedWithin(SolveFront(bench, "zdt3"), 2)),
        new("genmed-1000", bench => bench.SolvedWithin(SolveFront(bench, "genmed"), 2)),
    ];

    private static PerformanceCase BesideC(string name, int dimension, string setting, int seeds) => new($"{name}-{dimension}", bench =>
    {
        var peer = PeerResult.Recorded($"rvgomea-c-2017,{name},{dimension},{setting}");
        bench.Compare(bench.Solve(Problem(name, dimension), Algorithm("rv-gomea"), seeds, Target, peer.Seconds), peer, timesSooner: 10, timesEvaluations: 1.25);
    });

    private static CommandRun SolveFront(Bench bench, string name) => bench.Solve(Problem(name, 1000), Algorithm("mo-rv-gomea"), 15, FrontTarget, cap: 5);

    private static void TwoThreads(Bench bench)
    {
        double Seconds(int threads) => bench.Solve(Problem("sphere", 100_000), Algorithm("rv-gomea"), 5, Target, cap: 20, threads).MedianSeconds;
        bench.AtLeast("Sphere 100,000: two threads against one", Seconds(1) / Seconds(2), 1.6);
    }

    private static void FiveMillion(Bench bench)
    {
        var run = bench.Solve(Problem("sphere", 5_000_000), Algorithm("rv-gomea"), 1, Target, cap: 180, threads: 2);
        bench.AtMost("Sphere 5,000,000 on two threads", run.MedianSeconds / bench.Slowdown, 90, "ref. s");
        bench.AtMost("peak memory of the process", run.PeakBytes / 1e9, 4, "GB");
    }
}
