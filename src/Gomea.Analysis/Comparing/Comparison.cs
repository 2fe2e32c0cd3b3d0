namespace Gomea.Analysis.Comparing;

/// <summary>Runs sorted into problems and groups. Every chart and table is made from this.</summary>
internal sealed class Comparison
{
    private readonly List<string> groups;

    public Comparison(IReadOnlyList<RunRecord> runs, ComparisonOptions options)
    {
        Options = options;
        Grouping = new Grouping(runs, options.GroupBy);
        groups = [.. runs.Select(run => Grouping.GroupOf(run)).Distinct()];

        // Runs whose objectives differ in number or direction never share a chart, even under one name.
        var problems = runs.GroupBy(run => Grouping.ProblemOf(run, Setting.Dimension))
            .SelectMany(family => family.GroupBy(run => Grouping.ProblemOf(run)).OrderBy(named => named.First().Dimension), (family, named) => (Family: family.Key, Named: named))
            .SelectMany(problem => problem.Named.GroupBy(run => string.Concat(run.Objectives.Select(goal => goal.Maximize ? '+' : '-')))
                .Select((alike, index) => (problem.Family, Name: index == 0 ? problem.Named.Key : $"{problem.Named.Key} #{index + 1}", Runs: alike.ToList())))
            .ToList();
        Problems = [.. problems.Select(problem => (problem.Family, problem.Name))];
        var chosen = problems.FindAll(problem => options.Only == problem.Name || options.Only == problem.Family) is { Count: > 0 } some ? some : problems;
        Cases =
        [
            .. from problem in chosen
               let usable = problem.Runs.FindAll(run => options.Cost != Cost.Seconds || run.Seconds is not null)
               where usable.Count > 0
               select new ProblemCase(problem.Name, usable, Grouping, options),
        ];
        Runs = [.. Cases.SelectMany(problem => problem.Runs)];
        Groups = [.. groups.Intersect(Cases.SelectMany(problem => problem.Samples).Select(sample => sample.Group))];
        Basis = options.Basis ?? (options.Budget is null && Cases.Any(problem => problem.HasGivenTarget) ? Basis.Target : Basis.Budget);
        Warnings = [.. Warn(chosen.Sum(problem => problem.Runs.Count) - Runs.Count)];
    }

    public ComparisonOptions Options { get; }

    public Grouping Grouping { get; }

    /// <summary>All problems, also those that the options leave out.</summary>
    public IReadOnlyList<(string Family, string Name)> Problems { get; }

    public IReadOnlyList<ProblemCase> Cases { get; }

    public IReadOnlyList<RunRecord> Runs { get; }

    public IReadOnlyList<string> Groups { get; }

    public Basis Basis { get; }

    public Cost Cost => Options.Cost;

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The problems on which every group has run.</summary>
    public IReadOnlyList<ProblemCase> SharedCases => [.. Cases.Where(problem => problem.Samples.Count == Groups.Count)];

    /// <summary>A group's place among all, which stays the same when problems are left out.</summary>
    public int PlaceOf(string group) => groups.IndexOf(group);

    private IEnumerable<string> Warn(int untimed)
    {
        if (untimed > 0)
        {
            yield return $"Left out, as they have no times: {Wording.Count(untimed, "run")}.";
        }

        if (Cost == Cost.Seconds && Runs.Select(run => run.Machine).OfType<string>().Distinct().ToList() is { Count: > 1 } machines)
        {
            yield return $"These times come from different devices ({string.Join("; ", machines)}), so they compare the devices as well as the algorithms.";
        }

        if (Runs.Count(run => run.BrokeOff) is > 0 and var broken)
        {
            yield return $"{Wording.Count(broken, "run")} failed or {(broken == 1 ? "was" : "were")} cancelled. Such a run counts with what it had spent and reached.";
        }

        var early = Cases.Sum(problem => problem.Trials.Count(trial => trial.Run.Target is { } own && !problem.Measure.Maximize && own > problem.Target
            && trial.Final <= own && trial.Final > problem.Target && problem.HasGivenTarget));
        if (early > 0)
        {
            yield return $"{Wording.Count(early, "run")} stopped at an easier target than the one compared here, and so {(early == 1 ? "counts" : "count")} as unsuccessful.";
        }

        var repeats = Cases.SelectMany(problem => problem.Samples).Sum(sample => sample.Trials
            .GroupBy(trial => (trial.Run.Seed, trial.Run.Evaluations, trial.Final, trial.Curve.Count))
            .Sum(equal => equal.DistinctBy(trial => trial.Run.ValueOf(Setting.Experiment)).Count() - 1));
        if (repeats > 0)
        {
            yield return $"{Wording.Count(repeats, "run")} only {(repeats == 1 ? "repeats" : "repeat")} another experiment's seed and result, which makes the tests too sure. Group by experiment, or leave one out.";
        }

        foreach (var caveat in Runs.Select(run => run.Caveat).OfType<string>().Distinct())
        {
            yield return caveat;
        }
    }
}
