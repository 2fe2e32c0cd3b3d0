using System.Text.Json.Nodes;
using Gomea.Benchmarks;
using static Gomea.Performance.BenchmarkRuns;

namespace Gomea.Performance.Suites;

/// <summary>The conditional and the learned linkage models, beside the programs of their papers.</summary>
internal static class LinkageSuite
{
    private const double MostEvaluations = 3e6;

    private static readonly (string Name, int Dimension)[] NearHundred =
    [
        ("sphere", 100), ("rosenbrock", 100), ("rastrigin", 100), ("michalewicz", 100), ("griewank", 100), ("step", 100), ("soreb", 100), ("osoreb", 100),
        ("reb-chain-weak", 100), ("reb-chain-strong", 100), ("reb5-small-overlap", 101), ("reb5-large-overlap", 100), ("reb-grid", 100), ("reb-torus", 100), ("reb-cube", 125),
    ];

    private static readonly string[] HandPicked = ["univariate", "blocks", "full", "bounded-tree", "ucond-gg", "ucond-fg", "ucond-hg", "mcond-hg"];

    // The medians of GOMEA in table B.2 of Bouter 2016.
    private static readonly (int Dimension, double Evaluations)[] Bouter2016 =
        [(20, 22_030), (40, 48_280), (80, 102_400), (160, 216_600), (320, 452_800), (640, 938_400), (1280, 2_150_000)];

    public static IEnumerable<PerformanceCase> Cases() =>
    [
        Conditional("reb-chain-strong", "rebchainstrong", 20),
        Conditional("reb-grid", "rebgrid", 16),
        Default("reb-chain-strong", 80, referenceSeconds: 5, seeds: 15),
        Default("reb-chain-strong", 320, referenceSeconds: 30, seeds: 5),
        Default("reb-grid", 64, referenceSeconds: 10, seeds: 10),
        new("fitness-marginal", FitnessMarginal),
        new("black-box-soreb", bench => bench.Compare(
            bench.Solve(Problem("soreb", 80, blackBox: true), Algorithm("rv-gomea"), 15, Target, cap: 10),
            PeerResult.Recorded("pagmo-cmaes,soreb,80,full,bbo,ipop"), timesSooner: 50, timesEvaluations: 1)),
        new("black-box-rosenbrock", bench => bench.Compare(
            bench.Solve(Problem("rosenbrock", 40, blackBox: true), Algorithm("rv-gomea", "linkage-tree"), 30, Target, cap: 1.5),
            PeerResult.Recorded("rvgomea-c-2017,rosenbrock,40,lt,bbo,ims10"), timesSooner: 1, timesEvaluations: 1.25)),
        new("black-box-zdt1", BlackBoxFront),
        .. NearHundred.Select(each => new PerformanceCase($"auto/{each.Name}", bench => Automatic(bench, each.Name, each.Dimension), IsLong: true)),
    ];

    private static PerformanceCase Conditional(string name, string peerName, int dimension) => new($"ucond-hg-{name}-{dimension}", bench => bench.Compare(
        bench.Solve(Problem(name, dimension), Algorithm("rv-gomea", "ucond-hg"), 30, Target, cap: 3),
        PeerResult.Recorded($"conditional-2024,{peerName},{dimension},ucondhg,gbo,ims10"), timesSooner: 5));

    private static PerformanceCase Default(string name, int dimension, double referenceSeconds, int seeds) => new($"{name}-{dimension}", bench =>
        bench.SolvedWithin(bench.Solve(Problem(name, dimension), Algorithm("rv-gomea"), seeds, Target, referenceSeconds), referenceSeconds));

    private static void FitnessMarginal(Bench bench)
    {
        const int Seeds = 15;
        CommandRun Learn(string name, int blockSize)
        {
            var ours = bench.Solve(Problem(name, 80, blackBox: true), Algorithm("rv-gomea", "fitness-marginal"), Seeds, Target, cap: 10);
            var blocks = Enumerable.Range(0, 80).Chunk(blockSize).Select(block => $"[{block[0]},{block[^1]}]").ToHashSet();
            bool IsExact(JsonNode run) =>
                blocks.SetEquals(JsonNode.Parse(File.ReadAllText(ours.FileOf(run, "linkage.json")))!.AsArray()[^1]!["sets"]!.AsArray().Select(set => set!.ToJsonString()));
            bench.AtLeast($"{name} 80: seeds that end with exactly the sets of {blockSize}", ours.Runs.Count(IsExact), Seeds);
            return ours;
        }

        Learn("sphere", 1);
        bench.Compare(Learn("soreb", 5), PeerResult.Recorded("olieman-fb-2020,soreb,80,fitness_lt_pruned,bbo,ims50"), timesEvaluations: 1);
    }

    private static void BlackBoxFront(Bench bench)
    {
        foreach (var (dimension, evaluations) in Bouter2016)
        {
            var ours = bench.SolveWithin(Problem("zdt1", dimension, blackBox: true), Algorithm("mo-rv-gomea"), 5, 0.01, 2 * evaluations);
            bench.AtMost($"{dimension} variables: evaluations to IGD 0.01", ours.MedianEvaluations, evaluations);
        }
    }

    // A model that needs more evaluations than the best so far cannot become the best, so its runs stop there.
    private static void Automatic(Bench bench, string name, int dimension)
    {
        var benchmark = BenchmarkSuite.Named(name);
        var hasBlocks = benchmark.Create(dimension).Subfunctions!.LargestSize() > 1;
        var seeds = name switch { "rosenbrock" or "reb-torus" => 15, "reb-grid" or "reb-cube" => 3, _ => 5 };
        CommandRun Solve(string linkage, double evaluations) =>
            bench.SolveWithin(Problem(name, dimension), Algorithm("rv-gomea", linkage), seeds, benchmark.DefaultTarget(dimension)!.Value, evaluations);

        var automatic = Solve("auto", MostEvaluations);
        var chosen = (string)automatic.Runs[0]["linkageModel"]!;
        var best = (Linkage: "none", Evaluations: Math.Min(MostEvaluations, 1.5 * automatic.MedianEvaluations));
        foreach (var linkage in HandPicked.Where(linkage => linkage != "blocks" || hasBlocks).OrderBy(linkage => linkage != chosen))
        {
            if (Solve(linkage, best.Evaluations).MedianEvaluations is var evaluations && evaluations < best.Evaluations)
            {
                best = (linkage, evaluations);
            }
        }

        bench.AtMost($"{name} {dimension}: {automatic.MedianEvaluations:N0} with {chosen}, against {best.Evaluations:N0} with {best.Linkage}", automatic.MedianEvaluations / best.Evaluations, 2);
    }
}
