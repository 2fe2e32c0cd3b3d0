using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using Gomea.Experiments.Files;
using Gomea.Experiments.Running;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests;

public sealed class ExperimentFileTests : IDisposable
{
    private const string Tidy = "{ 'name': 'Café', 'problems': [{ 'name': 'sphere', 'dimension': [10, 1000], 'initialRange': [-1.5, 2] }], 'seeds': [1, 2], 'stop': { 'target': 1e-10 } }";

    private readonly Bench bench = new(ScriptedEntry.Of(_ => 0).Catalog);

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Runs_are_problems_times_algorithms_times_seeds()
    {
        var runs = bench.Plan("""
            { 'problems': [{ 'name': 'sphere', 'dimension': [10, 20] }],
              'algorithms': [{ 'name': 'rv-gomea', 'label': 'Mine' }, { 'name': 'rv-gomea', 'populationSize': [20, 40] }], 'seeds': [7, 3] }
            """);

        Assert.Equal(Enumerable.Range(1, 12), runs.Select(run => (int)run.Id));
        Assert.Equal(["sphere 10", "sphere 20"], runs.Select(run => run.ProblemLabel).Distinct());
        Assert.Equal(["Mine", "rv-gomea (populationSize 20)", "rv-gomea (populationSize 40)"], runs.Select(run => run.AlgorithmLabel).Distinct());
        Assert.Equal([7, 3], runs.Take(2).Select(run => run.Seed));
    }

    [Fact]
    public void A_name_alone_gets_the_algorithm_that_suits_it_and_every_default()
    {
        var runs = bench.Plan("{ 'problems': ['sphere', 'zdt1'] }");

        Assert.Equal([("rv-gomea", 1L), ("mo-rv-gomea", 1L)], runs.Select(run => (run.AlgorithmName, run.Seed)));
        Assert.Equal("[-115,-100]", runs[0].Problem["initialRange"]!.ToJsonString());
        Assert.Equal((1e-10, 5e-3), (runs[0].Stop.Target, runs[1].Stop.Target));
        Assert.All(["clusters", "archiveSize", "boundHandling", "linkage"], key => Assert.NotNull(runs[1].Algorithm[key]));
    }

    [Fact]
    public void A_limit_of_the_users_replaces_the_whole_budget_and_a_target_only_the_target()
    {
        Assert.Equal(new StopRules { Evaluations = 500 }, bench.Plan("{ 'problems': 'sphere', 'stop': { 'evaluations': 500 } }")[0].Stop);
        Assert.Equal(new StopRules { Target = 1, Seconds = 60 }, bench.Plan("{ 'problems': 'sphere', 'stop': { 'target': 1 } }")[0].Stop);
    }

    [Fact]
    public void Configurations_never_share_a_label() => Assert.Equal(
        ["A", "A #2"],
        bench.Plan("{ 'problems': 'sphere', 'algorithms': [{ 'name': 'rv-gomea', 'label': 'A' }, { 'name': 'rv-gomea', 'label': 'A', 'interleaving': 4 }] }").Select(run => run.AlgorithmLabel));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Any_unicode_encoding_reads_the_same(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(Tidy, JsonInput.Decode([.. withMark ? encoding.Preamble : [], .. encoding.GetBytes(Tidy)]));
    }

    [Fact]
    public void A_legacy_code_page_is_refused_and_not_guessed() =>
        Assert.Equal("Line 2 is not Unicode text. Save the file as UTF-8.", Assert.Throws<InputException>(() => JsonInput.Decode(Encoding.Latin1.GetBytes("\n" + Tidy))).Message);

    [Fact]
    public void Comments_trailing_commas_letter_case_and_the_locale_change_nothing()
    {
        const string Messy = "// Mine\r\n{ 'NAME': 'Café', /* all */ 'Problems': [{ 'Name': 'Sphere', 'Dimension': ['10', 1e3,], 'initial_range': [-1.5, 2.0], 'blackBox': null },], 'seeds': [1.0, 2], 'stop': { 'Target': 1E-10 }, }";
        var tidy = bench.Planner.Plan(Bench.Json(Tidy)).Experiment.File.ToJsonString();
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };

        Assert.Equal(tidy, bench.Planner.Plan(Bench.Json(Messy)).Experiment.File.ToJsonString());
    }

    [Theory]
    [InlineData("", "The file is empty.")]
    [InlineData("{\n 'problems': [}", "Line 2, column 15 is not valid JSON")]
    [InlineData("[]", "Expected an object")]
    [InlineData("{}", "problems: An experiment needs at least one problem")]
    [InlineData("{ 'problem': [] }", "Unknown key 'problem'. Did you mean 'problems'?")]
    [InlineData("{ 'problems': ['spehre'] }", "problems[0].name: Unknown problem 'spehre'. Did you mean 'sphere'?")]
    [InlineData("{ 'problems': [{ 'dimension': 3 }] }", "problems[0]: Expected a problem such as")]
    [InlineData("{ 'problems': [{ 'name': 'sphere', 'dim': 3 }] }", "problems[0]: Unknown key 'dim'. Did you mean 'dimension'?")]
    [InlineData("{ 'problems': [{ 'name': 'sphere', 'dimension': [3, 0] }] }", "problems[0].dimension[1]: Expected at least 1, not 0.")]
    [InlineData("{ 'problems': [{ 'name': 'sphere', 'dimension': 2.5 }] }", "problems[0].dimension: Expected a whole number, not 2.5.")]
    [InlineData("{ 'problems': [{ 'name': 'sphere', 'dimension': '1,000' }] }", "problems[0].dimension: Expected a number")]
    [InlineData("{ 'problems': [{ 'name': 'sphere', 'dimension': [] }] }", "problems[0].dimension: The list is empty.")]
    [InlineData("{ 'problems': [{ 'name': 'sphere', 'dimension': 3, 'Dimension': 4 }] }", "problems[0].dimension: This key is given twice.")]
    [InlineData("{ 'problems': [{ 'name': 'sphere', 'initialRange': [2, 1] }] }", "problems[0].initialRange: Expected [low, high] with low below high")]
    [InlineData("{ 'problems': [{ 'name': 'zdt1', 'initialRange': [-115, -100] }] }", "problems[0]: 'initialRange' lies outside the bounds")]
    [InlineData("{ 'problems': [{ 'name': 'soreb', 'dimension': 7 }] }", "problems[0]: The dimension of 'soreb' must be")]
    [InlineData("{ 'problems': 'zdt1', 'algorithms': 'rv-gomea' }", "algorithms[0]: 'rv-gomea' takes one objective, but 'zdt1' has several. Use 'mo-rv-gomea'")]
    [InlineData("{ 'problems': 'sphere', 'algorithms': { 'name': 'rv-gomea', 'linkage': 'block' } }", "algorithms[0].linkage: Unknown value 'block'. Did you mean 'blocks'?")]
    [InlineData("{ 'problems': 'sphere', 'algorithms': { 'name': 'rv-gomea', 'linkage': 'blocks' } }", "needs 'blockSize'")]
    [InlineData("{ 'problems': 'sphere', 'algorithms': { 'name': 'rv-gomea', 'linkageSets': [[0]] } }", "Variable 1 is in no linkage set")]
    [InlineData("{ 'problems': { 'name': 'sphere', 'dimension': 1e5 }, 'algorithms': { 'name': 'rv-gomea', 'linkage': 'full' } }", "algorithms[0]: On sphere 100000: A linkage set")]
    [InlineData("{ 'problems': 'sphere', 'seeds': 5 }", "seeds: Expected a list of seeds")]
    [InlineData("{ 'problems': 'sphere', 'seeds': [1, 1] }", "seeds: The list holds 1 more than once.")]
    [InlineData("{ 'problems': 'sphere', 'stop': { 'maxEvaluations': 5 } }", "stop: Unknown key 'maxEvaluations'. Did you mean 'evaluations'?")]
    [InlineData("{ 'problems': 'sphere', 'stop': { 'seconds': 1e999 } }", "stop.seconds: Expected a number")]
    [InlineData("{ 'problems': 'sphere', 'name': '\\ud800' }", "surrogate")]
    [InlineData("{ 'problems': 'sphere', 'version': 2 }", "version: This gomea reads version 1.")]
    [InlineData("{ 'problems': { 'name': 'scripted', 'pairs': [{ 'weight': 1 }] } }", "problems[0].pairs[0].fixed: This key is required.")]
    [InlineData("{ 'problems': { 'name': 'scripted', 'case': 'absent' } }", "problems[0].case: There is no file or folder 'absent'")]
    public void A_wrong_file_is_refused_with_its_place_and_cause(string text, string message) => Assert.Contains(message, bench.Refusal(text), StringComparison.Ordinal);

    [Fact]
    public void Too_many_runs_are_refused_before_they_are_expanded()
    {
        var many = $"[{string.Join(',', Enumerable.Range(4, 900))}]";

        Assert.Contains(
            "656100000000 runs. The limit is 10000.",
            bench.Refusal($"{{ 'problems': {{ 'name': 'sphere', 'dimension': {many} }}, 'algorithms': {{ 'name': 'rv-gomea', 'interleaving': {many}, 'populationSize': {many} }}, 'seeds': {many} }}"),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Nested_options_and_their_data_are_read_and_written_back()
    {
        var path = bench.Folder.Write("data/a.txt", "good");
        var run = bench.Plan(@"{ 'problems': { 'name': 'scripted', 'case': 'Sample-One', 'pairs': [{ 'fixed': 'data\\a.txt' }], 'organs': { 'CTV_Prostata': 'prostate' } } }")[0];
        var options = (ScriptedOptions)bench.Planner.OpenProblem(run.Problem).Options;

        Assert.Equal((null, path, "prostate"), (options.Case!.Path, options.Pairs![0].Fixed.Path, options.Organs!["CTV_Prostata"]));
        Assert.Equal(Bench.Json(@"{'name':'scripted','case':'sample-one','pairs':[{'fixed':'data\\a.txt','weight':0.5}],'organs':{'CTV_Prostata':'prostate'}}"), run.Problem.ToJsonString());
    }

    [Theory]
    [InlineData("{ 'name': 'rv-gomea' }")]
    [InlineData("{ 'name': 'rv-gomea', 'linkage': 'blocks' }")]
    [InlineData("{ 'name': 'rv-gomea', 'maxSetSize': 4, 'populationSize': 30 }")]
    public void A_run_as_described_describes_itself(string algorithm)
    {
        var run = bench.Plan($"{{ 'problems': 'soreb', 'algorithms': {algorithm} }}")[0];
        var again = bench.Planner.Plan($$"""{ "problems": {{run.Problem}}, "algorithms": {{run.Algorithm}} }""").Runs[0];

        Assert.True(JsonNode.DeepEquals(run.Problem, again.Problem));
        Assert.True(JsonNode.DeepEquals(run.Algorithm, again.Algorithm));
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes()
    {
        var text = Bench.Json("{ 'problems': [{ 'name': 'sphere', 'dimension': [3, 5], 'initialRange': [0, 1] }], 'algorithms': [{ 'name': 'rv-gomea', 'linkageSets': [[0, 1, 2]] }], 'seeds': [1], 'stop': { 'seconds': 1 } }");
        string[] insertions = ["", "null", "[]", "{}", "-1", "\"", "true", "[null]", "1e400", ","];
        var edit = Gen.Select(Gen.Int[0, text.Length - 1], Gen.Int[0, 6], Gen.Int[0, insertions.Length - 1].Select(index => insertions[index]));

        edit.Sample(
            (at, cut, inserted) => Assert.True(Record.Exception(() => bench.Planner.Plan(text[..at] + inserted + text[Math.Min(text.Length, at + cut)..])) is null or InputException),
            seed: "0000000000000", iter: 3000, threads: 1);
    }
}
