using Gomea.Analysis.Statistics;

namespace Gomea.Analysis.Comparing;

/// <param name="Where">The problem, or the problems together.</param>
/// <param name="Count">The runs of the smaller group, or the pairs.</param>
internal sealed record PairVerdict(string Where, string First, string Second, int Count, RankTest Test, double AdjustedP, string Sentence)
{
    public bool IsSignificant => AdjustedP < Significance.Level;
}

/// <param name="Blocks">What the groups were ranked on: "6 problems".</param>
internal sealed record RankVerdict(string Blocks, IReadOnlyList<string> Groups, FriedmanTest Test, string Sentence);

/// <summary>Tests whether the groups of a comparison differ, and says so in words. A run that missed the target ranks below all that reached it.</summary>
internal sealed class Significance(Comparison comparison)
{
    public const double Level = 0.05;

    private const int FewRuns = 10;
    private const int FewBlocks = 6;
    private const int MostTests = 5000;

    private IEnumerable<(string First, string Second)> Pairs => comparison.Groups.Contains(comparison.Options.Baseline)
        ? comparison.Groups.Where(group => group != comparison.Options.Baseline).Select(group => (group, comparison.Options.Baseline!))
        : comparison.Groups.SelectMany((first, place) => comparison.Groups.Skip(place + 1).Select(second => (first, second)));

    /// <summary>Mann-Whitney tests, or signed-rank tests by seed, with Holm's correction over all of them.</summary>
    public IReadOnlyList<PairVerdict> OnEachProblem() => Judge(
        from problem in comparison.Cases
        let scores = problem.Samples.ToDictionary(sample => sample.Group, sample => ScoresBySeed(problem, sample))
        from pair in Pairs
        where scores.ContainsKey(pair.First) && scores.ContainsKey(pair.Second)
        let seeds = scores[pair.First].Keys.Intersect(scores[pair.Second].Keys).ToList()
        where seeds.Count > 0 || !comparison.Options.Paired
        let first = comparison.Options.Paired ? seeds.ConvertAll(seed => scores[pair.First][seed]) : [.. scores[pair.First].Values]
        let second = comparison.Options.Paired ? seeds.ConvertAll(seed => scores[pair.Second][seed]) : [.. scores[pair.Second].Values]
        select (problem.Name, pair, Math.Min(first.Count, second.Count), comparison.Options.Paired ? RankTests.SignedRank(first, second) : RankTests.MannWhitney(first, second)),
        "runs");

    /// <summary>Signed-rank tests on the medians of the problems that both groups ran on; on their logarithms where all are positive, as problems differ in scale.</summary>
    public IReadOnlyList<PairVerdict> OverProblems()
    {
        var medians = comparison.Cases.Select(problem => problem.Samples.ToDictionary(sample => sample.Group, sample => MedianScore(problem, sample))).ToList();
        var positive = medians.SelectMany(problem => problem.Values).All(median => median > 0);
        return Judge(
            from pair in Pairs
            let shared = medians.FindAll(problem => problem.ContainsKey(pair.First) && problem.ContainsKey(pair.Second))
            where shared.Count > 1
            let first = shared.ConvertAll(problem => positive ? Math.Log(problem[pair.First]) : problem[pair.First])
            let second = shared.ConvertAll(problem => positive ? Math.Log(problem[pair.Second]) : problem[pair.Second])
            select (Wording.Count(shared.Count, "problem"), pair, shared.Count, RankTests.SignedRank(first, second)),
            "problems");
    }

    /// <summary>Friedman's test over the problems that all groups ran on, or over the seeds if that is one. Null with fewer than three groups or two blocks.</summary>
    public RankVerdict? Ranking()
    {
        var (groups, shared) = (comparison.Groups, comparison.SharedCases);
        List<double[]> blocks = [.. shared.Select(problem => groups.Select(group => MedianScore(problem, problem[group]!)).ToArray())];
        if (shared is [var only])
        {
            var scores = groups.Select(group => ScoresBySeed(only, only[group]!)).ToList();
            blocks = [.. scores[0].Keys.Where(seed => scores.TrueForAll(group => group.ContainsKey(seed))).Select(seed => scores.Select(group => group[seed]).ToArray())];
        }

        if (groups.Count < 3 || blocks.Count < 2)
        {
            return null;
        }

        var test = RankTests.Friedman(blocks);
        var over = shared.Count == 1 ? $"{Wording.Count(blocks.Count, "seed")} on {shared[0].Name}" : Wording.Count(blocks.Count, "problem");
        var leaders = string.Join(" and ", groups.Where((_, place) => test.MeanRanks[place] == test.MeanRanks.Min()));
        var figures = $"p = {Rounded(test.P)}, Kendall's W = {Rounded(test.Agreement)}";
        var sentence = test.P < Level
            ? $"Over {over}, the groups differ ({figures}). The best mean rank is that of {leaders}."
            : $"Over {over}, no difference between the groups is shown ({figures}).";
        return new RankVerdict(over, groups, test, blocks.Count < FewBlocks ? $"{sentence} With so few, this p-value is only a rough one." : sentence);
    }

    /// <summary>What weakens the tests on each problem.</summary>
    public IEnumerable<string> Warnings(IReadOnlyList<PairVerdict> verdicts)
    {
        if (verdicts.Count == MostTests)
        {
            yield return $"Only the first {Wording.Count(MostTests, "test")} are made. Test against one group, or choose a problem.";
        }

        var fewest = verdicts.Select(verdict => verdict.Count).DefaultIfEmpty(FewRuns).Min();
        if (verdicts.Count > 0 && verdicts.All(verdict => !verdict.IsSignificant && verdict.Test.LeastP * verdicts.Count >= Level))
        {
            yield return $"Too few runs: with {fewest} in a group and {Wording.Count(verdicts.Count, "test")}, no difference can be shown, however large. Add seeds{(verdicts.Count > 1 ? ", or make fewer tests" : "")}.";
        }
        else if (fewest < FewRuns)
        {
            yield return $"Few runs: with only {fewest} in a group, the tests can miss a real difference. About 30 are usual.";
        }

        if (comparison.Basis == Basis.Target && comparison.Cases.Any(problem => !problem.HasGivenTarget))
        {
            yield return "A target was taken from the results, which favours the group that set it. Give one of your own.";
        }
    }

    // Vargha and Delaney's bounds of 0.56, 0.64 and 0.71 for A, which is (1 + r) / 2.
    private static string SizeOf(double effect) => Math.Abs(effect) switch { < 0.12 => "negligible", < 0.28 => "small", < 0.42 => "medium", _ => "large" };

    private static string Rounded(double value) => value.ToString(value is > 0 and < 1e-3 ? "0.#e0" : "G2", System.Globalization.CultureInfo.InvariantCulture);

    // Benchmarking suites repeat an instance, so its runs are paired in their order.
    private Dictionary<(long, int), double> ScoresBySeed(ProblemCase problem, Sample sample) => sample.Trials.GroupBy(trial => trial.Run.Seed)
        .SelectMany(same => same.Select((trial, repeat) => KeyValuePair.Create((same.Key, repeat), problem.Score(trial, comparison.Basis))))
        .ToDictionary();

    private double MedianScore(ProblemCase problem, Sample sample) => Quantiles.Median(sample.Trials.Select(trial => problem.Score(trial, comparison.Basis)));

    private List<PairVerdict> Judge(IEnumerable<(string Where, (string First, string Second) Pair, int Count, RankTest Test)> found, string counted)
    {
        var tests = found.Take(MostTests).ToList();
        var claim = comparison.Basis == Basis.Budget ? "has better values at the budget than"
            : comparison.Cost == Cost.Seconds ? "reaches the target in less time than"
            : "reaches the target in fewer evaluations than";
        return [.. tests.Zip(RankTests.Holm(tests.ConvertAll(each => each.Test.P)), (each, p) =>
        {
            var (where, (first, second), count, test) = each;
            var (better, worse) = test.Effect >= 0 ? (first, second) : (second, first);
            var sentence = p < Level ? $"On {where}, {better} {claim} {worse} (p = {Rounded(p)}, a {SizeOf(test.Effect)} effect)."
                : test.LeastP >= Level ? $"On {where}, there are too few {counted} to tell {first} from {second}."
                : $"On {where}, no difference between {first} and {second} is shown (p = {Rounded(p)}).";
            return new PairVerdict(where, first, second, count, test, p, sentence);
        })];
    }
}
