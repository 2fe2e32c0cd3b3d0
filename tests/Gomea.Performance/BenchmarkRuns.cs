namespace Gomea.Performance;

/// <summary>Benchmarks run to their target over several seeds, and set beside a peer.</summary>
internal static class BenchmarkRuns
{
    public const double Target = 1e-10;
    public const double FrontTarget = 5e-3;

    /// <param name="problem">The keys of the problem's JSON object.</param>
    /// <param name="algorithm">The keys of the algorithm's.</param>
    /// <param name="cap">The reference seconds after which a run counts as unsolved.</param>
    public static CommandRun Solve(this Bench bench, string problem, string algorithm, int seeds, double target, double cap, int threads = 1) =>
        bench.Gomea(Experiment(problem, algorithm, seeds, $"\"target\": {target:R}, \"seconds\": {cap * bench.Slowdown:R}"), threads);

    /// <summary>Runs within a number of evaluations, which no load on the machine changes.</summary>
    public static CommandRun SolveWithin(this Bench bench, string problem, string algorithm, int seeds, double target, double evaluations) =>
        bench.Gomea(Experiment(problem, algorithm, seeds, $"\"target\": {target:R}, \"evaluations\": {Math.Ceiling(evaluations):R}"));

    public static string Problem(string name, int dimension, bool blackBox = false) =>
        $"\"name\": \"{name}\", \"dimension\": {dimension}, \"blackBox\": {(blackBox ? "true" : "false")}";

    public static string Algorithm(string name, string? linkage = null) => $"\"name\": \"{name}\"" + (linkage is null ? "" : $", \"linkage\": \"{linkage}\"");

    /// <summary>Reports the medians, and holds them against a peer's where a target is given.</summary>
    public static void Compare(this Bench bench, CommandRun ours, PeerResult peer, double? timesSooner = null, double? timesEvaluations = null)
    {
        bench.Note($"median time, {ours.Solved} of {ours.Runs.Count} seeds solved", ours.MedianSeconds / bench.Slowdown, "ref. s");
        if (timesSooner is { } sooner)
        {
            bench.AtLeast($"times sooner than the peer's {peer.Seconds} ref. s", peer.Seconds * bench.Slowdown / ours.MedianSeconds, sooner);
        }

        if (timesEvaluations is { } most)
        {
            bench.AtMost($"{ours.MedianEvaluations:N0} evaluations against the peer's {peer.Evaluations:N0}", ours.MedianEvaluations / peer.Evaluations, most);
        }
    }

    public static void SolvedWithin(this Bench bench, CommandRun ours, double referenceSeconds) =>
        bench.AtMost($"slowest of {ours.Runs.Count} seeds", ours.LongestSeconds / bench.Slowdown, referenceSeconds, "ref. s");

    private static string Experiment(string problem, string algorithm, int seeds, string stop) =>
        $$"""
        {
          "problems": [{ {{problem}} }],
          "algorithms": [{ {{algorithm}} }],
          "seeds": [{{string.Join(", ", Enumerable.Range(1, seeds))}}],
          "stop": { {{stop}} }
        }
        """;
}
