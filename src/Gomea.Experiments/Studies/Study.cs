using System.Text.Json.Nodes;
using Gomea.Analysis;
using Gomea.Analysis.Statistics;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;
using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Experiments.Studies;

/// <summary>Where a study stands for one problem and algorithm.</summary>
/// <param name="Value">The largest dimension at which every run succeeded, or the population size with the lowest ERT. Null if there is none.</param>
internal sealed record StudyFinding(string Problem, string Algorithm, int? Value, string Text);

/// <summary>
/// Chooses an experiment's runs round by round. Each pair of a problem and an algorithm is a line with its own course.
/// The next round follows from the runs so far alone, so a study survives a restart.
/// </summary>
internal sealed class Study(Experiment experiment, RunPlanner planner)
{
    private const string Dimension = "dimension";
    private const string PopulationSize = "populationSize";
    private const int MostVariables = 10_000_000;
    private const int MostVariablesForFronts = 100_000;
    private const int MostSolutions = 4096;
    private const int MostSizesTried = 50_000;

    private readonly StudyOptions options = experiment.Study;

    private bool Doubles => options.Kind == StudyKind.DoubleDimension;

    /// <param name="planned">The experiment's runs as they would be without the study.</param>
    public IReadOnlyList<RunSummary> FirstRound(IReadOnlyList<RunSummary> planned) => [.. planned.Chunk(experiment.Seeds.Count).SelectMany((runs, line) =>
    {
        var (first, algorithm) = (runs[0], experiment.Algorithms.ElementAtOrDefault(line % Math.Max(1, experiment.Algorithms.Count)));
        var fault = first.Stop.Target is null ? $"A study needs a target, and {first.ProblemLabel} has none. Give one under 'stop'."
            : Doubles ? first.Problem[Dimension] is null ? $"'{first.ProblemName}' has no dimension to double." : null
            : algorithm?.Entry.Options.Any(option => option.Key == PopulationSize) == false ? $"'{first.AlgorithmName}' has no population size to search."
            : algorithm is not null && OptionRecord.ToJson(algorithm.Options)[PopulationSize] is not null ? $"The study chooses '{PopulationSize}', so leave it out of {algorithm.Path}. 'from' sets the first size."
            : options.From > options.Limit ? "'from' lies above 'limit'."
            : null;
        return fault is not null ? throw new InputException(fault) : Doubles ? runs.Select(run => run with { StudyLine = line }) : Plan(line, first, options.From);
    })];

    /// <summary>The runs to add once all so far have ended; none when the study is over.</summary>
    public IReadOnlyList<RunSummary> NextRound(IReadOnlyList<RunSummary> runs)
    {
        List<RunSummary> next = [];
        foreach (var line in LinesOf(runs))
        {
            try
            {
                var steps = StepsOf(line);
                var added = NextValue(steps) is { } value ? Plan(line.Key, line.First(), value) : [];

                // An algorithm may round a size to one that was tried.
                next.AddRange(added.Where(run => !steps.Exists(step => step.Key == ValueOf(run))));
            }
            catch (InputException)
            {
                // The problem or the algorithm takes no such size, so the line ends here.
            }
        }

        return runs.Count + next.Count > ExperimentFile.MostRuns ? [] : next;
    }

    public IReadOnlyList<StudyFinding> Findings(IReadOnlyList<RunSummary> runs) => [.. LinesOf(runs).Select(line =>
    {
        var first = line.First();
        var steps = StepsOf(line).FindAll(step => step.All(run => run.IsFinished));
        var (value, text) = steps.Count == 0 ? (null, "No round has ended yet.") : Doubles ? DescribeDoubling(steps) : DescribeBisection(steps);
        return new StudyFinding(Doubles ? first.ProblemLabel.Replace($" {first.Problem[Dimension]}", "", StringComparison.Ordinal) : first.ProblemLabel, first.AlgorithmLabel, value, text);
    })];

    private static bool Succeeded(RunSummary run) => run.StopReason == StopReason.Target;

    private static double ErtOf(IEnumerable<RunSummary> runs) => RunningTime.Expected(runs.Select(run => (Succeeded(run) ? run.Evaluations : double.PositiveInfinity, run.Evaluations)));

    private static IEnumerable<IGrouping<int, RunSummary>> LinesOf(IReadOnlyList<RunSummary> runs) => runs.Where(run => run.StudyLine is not null).GroupBy(run => run.StudyLine!.Value);

    private static (int?, string) DescribeDoubling(List<IGrouping<int, RunSummary>> steps)
    {
        var solved = steps.TakeWhile(step => step.All(Succeeded)).ToList();
        var reach = solved is [.., var last] ? $"Every run succeeded up to {Wording.Count(last.Key, "variable")}." : "";
        var end = steps.ElementAtOrDefault(solved.Count) is { } failed ? $" With {Wording.Count(failed.Key, "variable")}, {failed.Count(Succeeded)} of {failed.Count()} succeeded." : "";
        return (solved.LastOrDefault()?.Key, (reach + end).TrimStart());
    }

    private static (int?, string) DescribeBisection(List<IGrouping<int, RunSummary>> steps) => steps.MinBy(ErtOf) is { } best && best.Any(Succeeded)
        ? (best.Key, $"Of {Wording.Count(steps.Count, "size")} from {steps[0].Key} to {steps[^1].Key}, {best.Key} has the lowest ERT: {Wording.Number(ErtOf(best))} evaluations.")
        : (null, $"No run succeeded with up to {Wording.Count(steps[^1].Key, "solution")}.");

    private static JsonObject Describe<TEntry>(Configured<TEntry> configured)
        where TEntry : CatalogEntry
    {
        var json = OptionRecord.ToJson(configured.Options);
        json["name"] = configured.Entry.Name;
        return json;
    }

    private int ValueOf(RunSummary run) => int.TryParse((Doubles ? run.Problem[Dimension] : run.Algorithm[PopulationSize])?.ToString(), out var value) ? value : 0;

    private List<IGrouping<int, RunSummary>> StepsOf(IEnumerable<RunSummary> line) => [.. line.GroupBy(ValueOf).OrderBy(step => step.Key)];

    private int? NextValue(List<IGrouping<int, RunSummary>> steps)
    {
        if (!Doubles)
        {
            return PopulationBisection.Next([.. steps.Select(step => (step.Key, ErtOf(step)))], options.Limit ?? MostSolutions, options.Tolerance);
        }

        if (!steps[^1].All(Succeeded))
        {
            return null;
        }

        // Not every problem takes every dimension: after 21 of 1 + 5k comes 41, and after the square 16 comes 36.
        var (last, problem) = (steps[^1].Key, steps[^1].First().Problem.DeepClone().AsObject());
        var limit = options.Limit ?? (steps[0].First().Objectives.Count > 1 ? MostVariablesForFronts : MostVariables);
        return Enumerable.Range(2 * last + 1, Math.Min(2 * last, MostSizesTried)).Prepend(2 * last - 1).Prepend(2 * last)
            .Where(dimension => dimension > last && dimension <= limit)
            .Select(dimension => (int?)dimension)
            .FirstOrDefault(dimension =>
            {
                problem[Dimension] = dimension;
                return new InputErrors().Try("", () => planner.OpenProblem(problem)) is not null;
            });
    }

    // Planned from the options as the file gave them, so that defaults follow the new size.
    private List<RunSummary> Plan(int line, RunSummary first, int value)
    {
        var algorithms = Math.Max(1, experiment.Algorithms.Count);
        var problem = Describe(experiment.Problems[line / algorithms]);
        var algorithm = experiment.Algorithms.Count == 0 ? new JsonObject { ["name"] = first.AlgorithmName } : Describe(experiment.Algorithms[line % algorithms]);
        (Doubles ? problem : algorithm)[Doubles ? Dimension : PopulationSize] = value;
        algorithm["label"] = first.AlgorithmLabel;
        var file = experiment.File.DeepClone().AsObject();
        file.Remove(StudyOptions.Key);
        (file["problems"], file["algorithms"]) = (problem, algorithm);
        var runs = planner.Plan(file.ToJsonString()).Runs;
        var stop = runs[0].Stop with { Target = runs[0].Stop.Target ?? planner.OpenProblem(runs[0].Problem).Budget.Target };
        return [.. runs.Select(run => run with { Stop = stop, StudyLine = line })];
    }
}
