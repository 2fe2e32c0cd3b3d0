using Gomea.Experiments.Catalog.Algorithms;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration.Redistribution;
using static System.FormattableString;

namespace Gomea.Experiments.Catalog.Redistribution;

internal sealed class RedistributionSetup : ProblemSetup
{
    /// <summary>Evaluations × points², a few seconds' work.</summary>
    private const double Work = 6e8;

    private readonly RedistributionOptions options;
    private readonly Lazy<double[]> latticeObjectives;

    public RedistributionSetup(RedistributionOptions options, InputFront input)
    {
        if (options.MaxCrowding is > 0 and < 1)
        {
            throw new InputException("maxCrowding must be at least 1, which is an even lattice, or 0 for no limit.");
        }

        (this.options, Input) = (options with { Points = input.Points.Length }, input);
        double[] Minimized(double[] point) => [.. point.Select((value, objective) => options.Maximized?.Contains(objective + 1) == true ? -value : value)];
        Front = new NormalizedFront([.. input.Points.Select(Minimized)], options.Corners);
        latticeObjectives = new(() => Evaluate([Triangle.LayoutOf(StartingLayouts.OnLattice(Front))], WorkerTeam.Single).Single());
    }

    public InputFront Input { get; }

    public NormalizedFront Front { get; }

    /// <summary>What gathers at each corner of the triangle.</summary>
    public IReadOnlyList<string> CornerNames =>
    [
        .. Input.ObjectiveNames.Select((name, objective) =>
            $"{((options.Corners == CornerMeaning.Minimum) == (options.Maximized?.Contains(objective + 1) == true) ? "Highest" : "Lowest")} {name}"),
    ];

    public override object Options => options;

    public override IReadOnlyList<Objective> Objectives { get; } = [new("spread"), new("stress")];

    public override StopRules Budget => new() { Evaluations = Math.Clamp(Math.Round(Work / Front.Count / Front.Count), 2_000, 100_000) };

    public override int VariableCount => 2 * Front.Count;

    /// <summary>The same for all runs on one front, so that their hypervolumes can be compared.</summary>
    public override double[] ReferencePoint => [11 * latticeObjectives.Value[0], 1.5 * latticeObjectives.Value[1]];

    public override IReadOnlyList<Baseline> Baselines => [new("Even lattice", latticeObjectives.Value)];

    public override IReadOnlyList<ExportKind> Exports { get; } = [new("layout", "Layout", ".csv")];

    private double MaxCrowding => options.MaxCrowding == 0 ? double.PositiveInfinity : options.MaxCrowding;

    public override Problem CreateProblem(ulong seed, WorkerTeam workers) => RedistributionProblem.Create(Front, MaxCrowding, options.WarmStart, seed);

    public override Problem CreateProblemToCheck() => RedistributionProblem.Create(Front, MaxCrowding, warmStart: false, 0);

    public override AlgorithmOptions Tune(AlgorithmOptions options) =>
        options is MoRvGomeaOptions gomea ? gomea with { ArchiveSize = gomea.ArchiveSize ?? 100 } : options;

    public override IEnumerable<double[]> Evaluate(IReadOnlyList<double[]> points, WorkerTeam workers) =>
        new RedistributionProblem(Front).Evaluate(points, workers).Select(solution => solution.Objectives);

    public override RunResult Finish(IReadOnlyList<Solution> solutions, IOptimizer optimizer, RunContext run)
    {
        var plain = base.Finish(solutions, optimizer, run);
        var latticeSpread = latticeObjectives.Value[0];
        ResultRow WithQuality(ResultRow row)
        {
            var quality = LayoutQuality.Of(Front, row.Variables);
            return row with { Measures = [row.Objectives[0] / latticeSpread, quality.ClosestPair, quality.NeighboursKept, quality.OrderKept, .. row.Measures] };
        }

        return new RunResult([.. plain.Rows.Select(WithQuality)])
        {
            Measures = [new("crowding"), new("closest pair"), new("neighbours kept"), new("order kept"), .. plain.Measures],
            Suggested = solutions.Count > 0 ? LayoutQuality.Suggest(solutions, latticeSpread) : null,
            Notes = [.. Input.Notes, .. plain.Notes],
        };
    }

    public override string VariableName(int index) => Invariant($"{(index % 2 == 0 ? 'x' : 'y')}{Input.Rows[index / 2]}");

    public override void Export(string kind, StoredSolution solution, string path, WorkerTeam workers) => File.WriteAllLines(path,
    [
        "row,f1,f2,f3,x,y,weight1,weight2,weight3",
        .. Triangle.PlacesOf(solution.Variables).Select((place, point) => string.Join(
            ',', Input.Points[point].Prepend(Input.Rows[point]).Concat(place.ToArray(2)).Concat(Triangle.WeightsOf(place).ToArray()).Select(value => Invariant($"{value}")))),
    ]);
}
