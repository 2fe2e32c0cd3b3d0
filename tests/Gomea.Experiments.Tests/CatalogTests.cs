using Gomea.Experiments.Catalog;
using Gomea.Experiments.Catalog.Benchmarks;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Tests;

public sealed class CatalogTests
{
    private static readonly string Examples = Path.Combine(Prerequisite.RepositoryRoot, "examples");

    private static readonly Dictionary<string, string> KeyOfSetting = new() { ["MemoryLimitBytes"] = "memoryLimitGib", ["Learning"] = "linkage", ["LargestLearnedSet"] = "maxSetSize" };

    public static TheoryData<string> Benchmarks => [.. ExperimentCatalog.Default.Problems.OfType<BenchmarkEntry>().Select(entry => entry.Name)];

    public static TheoryData<string> ExampleFiles => [.. Directory.GetFiles(Examples, "*.json").Select(path => Path.GetFileName(path))];

    [Fact]
    public void The_catalog_page_is_current() => Assert.True(
        CatalogText.Markdown(ExperimentCatalog.Default) == File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "docs", "catalog.md")).ReplaceLineEndings("\n"),
        "Run: gomea list --format markdown > docs/catalog.md");

    [Theory]
    [MemberData(nameof(Benchmarks))]
    public void A_benchmark_runs_by_its_name_and_its_stored_variables_give_its_stored_objectives(string name)
    {
        using var bench = new Bench();
        var (summary, _, result, failure) = bench.Run($"{{ 'problems': '{name}', 'stop': {{ 'evaluations': 600 }} }}");

        Assert.Null(failure);
        Assert.Equal((RunStatus.Completed, StopReason.Evaluations), (summary.Status, summary.StopReason));
        Assert.InRange(summary.Evaluations, 1, 600);
        Assert.Equal(result!.Rows.Select(row => row.Objectives), bench.Planner.OpenProblem(summary.Problem).Evaluate([.. result.Rows.Select(row => row.Variables)], WorkerTeam.Single));
    }

    [Theory]
    [MemberData(nameof(ExampleFiles))]
    public void An_example_is_valid_and_offered(string file)
    {
        using var locator = new FolderLocator(Examples);

        Assert.NotEmpty(new RunPlanner(ExperimentCatalog.Default, locator).Plan(JsonInput.ReadFile(Path.Combine(Examples, file))).Runs);
        Assert.NotEmpty(ExampleExperiments.All.Single(example => example.Key + ".json" == file).Description);
    }

    [Theory]
    [InlineData("rv-gomea", typeof(RvGomeaSettings))]
    [InlineData("mo-rv-gomea", typeof(MoRvGomeaSettings))]
    public void Every_setting_of_an_algorithm_is_an_option(string name, Type settings) => Assert.Empty(
        settings.GetProperties().Where(property => property.CanWrite).Select(property => KeyOfSetting.GetValueOrDefault(property.Name, property.Name))
            .Except(ExperimentCatalog.Default.Algorithms.Single(entry => entry.Name == name).Options.Select(option => option.Key), StringComparer.OrdinalIgnoreCase));

    [Theory]
    [InlineData("'linkage': 'auto'", "blocks")]
    [InlineData("'linkage': 'univariate'", "univariate")]
    [InlineData("'linkage': 'full'", "full")]
    [InlineData("'blockSize': 2", "blocks")]
    [InlineData("'linkage': 'bounded-tree', 'minSetSize': 2, 'maxSetSize': 5", "bounded-tree")]
    [InlineData("'linkage': 'custom', 'linkageSets': [[0, 1, 2, 3, 4], [4, 5, 6, 7, 8, 9]]", "custom")]
    public void A_run_names_the_linkage_model_that_it_used(string options, string model)
    {
        using var bench = new Bench();

        Assert.Equal(model, bench.Run($"{{ 'problems': {{ 'name': 'soreb', 'dimension': 10 }}, 'algorithms': {{ 'name': 'rv-gomea', {options} }}, 'stop': {{ 'generations': 3 }} }}").Summary.LinkageModel);
    }

    [Fact]
    public void Nested_options_reach_the_help_and_the_schema()
    {
        var entry = ScriptedEntry.Of(_ => 0);
        var schema = ExperimentSchema.Of(entry.Catalog)["properties"]!["problems"]!["items"]!["anyOf"]!.AsArray()[^1]!;

        Assert.Contains("pairs[].weight  (number, 0 to 1; default: 0.5)", CatalogText.Details(entry), StringComparison.Ordinal);
        Assert.Equal("""["fixed"]""", schema["properties"]!["pairs"]!["items"]!["required"]!.ToJsonString());
    }
}
