using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog.Algorithms;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration;
using Gomea.Registration.Results;
using Gomea.Registration.Search;

namespace Gomea.Experiments.Catalog.Registration;

internal sealed class RegistrationSetup : ProblemSetup
{
    // A mean strain of 50%.
    private const double WorstDeformation = 0.25;

    // A live Dice is estimated where the labels have more.
    private const int MostLiveVoxels = 1 << 18;

    private static readonly SearchSettings Defaults = new();
    private static readonly Measure Tre = new("tre", "mm");
    private static readonly Measure Dice = new("dice");
    private static readonly Measure ContourError = new("contourError", "mm");

    private static readonly (Measure Column, Func<SolutionView, double?> Value)[] AllMeasures =
    [
        (Tre, view => view.Accuracy.TreMm),
        (new("treMax", "mm"), view => view.Accuracy.WorstTreMm),
        (Dice, view => view.Accuracy.Dice),
        (ContourError, view => view.Accuracy.ContourErrorMm),
        (new("foldedSimplices"), view => view.FoldedSimplices),
        (new("foldedVoxels"), view => view.Accuracy.FoldedVoxels),
    ];

    private readonly RegistrationOptions options;
    private readonly RegistrationExports exports;

    public RegistrationSetup(RegistrationOptions options)
    {
        Files = new RegistrationFiles(options);
        Model = new RegistrationModel(Files.Input, options.ToModelSettings());
        this.options = options with { Moving = options.Moving ?? options.Fixed, GridPoints = Model.Plan.GridPoints, Levels = Model.Plan.LevelCount };
        exports = new RegistrationExports(this.options, Files);
    }

    /// <summary>The images, the guidance and the validation data.</summary>
    public RegistrationFiles Files { get; }

    public RegistrationModel Model { get; }

    public override object Options => options;

    public override IReadOnlyList<Objective> Objectives => [.. new Objective[] { new("dissimilarity"), new("deformation"), new("guidance", "mm") }.Take(Model.Finest.ObjectiveCount)];

    public override StopRules Budget => new() { Generations = RegistrationSearch.DefaultGenerations(Model, SearchSettingsFor(null)) };

    public override int VariableCount => Model.Plan.Variables.Count;

    public override double[] ReferencePoint => [.. Model.Undeformed.Select((value, objective) => objective == 1 ? WorstDeformation : Math.Max(1.1 * value, 1e-9))];

    /// <summary>The images with their pyramids, and the warm start's normal equations.</summary>
    public override long InputBytes => 20L * (Files.Input.Fixed.Voxels.Length + Files.Input.Moving.Voxels.Length) + 2_000L * VariableCount;

    public override IReadOnlyList<ExportKind> Exports => exports.Kinds;

    /// <summary>For a viewer: the slices, meshes, landmarks and measures of a stored solution. Keep it while that solution is shown.</summary>
    public SolutionView View(double[] variables) => new(Files.Input, Model, Files.Truth, Checked(variables));

    public override Problem CreateProblem(ulong seed, WorkerTeam workers) => new RegistrationProblem(Model, Model.Finest) { IsBlackBox = options.BlackBox };

    public override AlgorithmOptions Tune(AlgorithmOptions algorithm) => algorithm is MoRvGomeaOptions gomea
        ? gomea with { ArchiveSize = gomea.ArchiveSize ?? Defaults.FrontSize, Clusters = gomea.Clusters ?? Objectives.Count + 2 }
        : algorithm;

    public override IOptimizer CreateOptimizer(RunContext run) =>
        new RegistrationSearch(Model, SearchSettingsFor(run), (problem, seed) => (run with { Seed = seed }).CreateOptimizer(problem), run.Seed, run.Workers);

    public override FrontGauge? CreateGauge(IOptimizer optimizer)
    {
        var (search, truth) = ((RegistrationSearch)optimizer, Files.Truth);
        var sample = new Lazy<Validation>(() => truth.Subsampled(MostLiveVoxels));
        FrontGauge Of(Measure measure, Func<SpaceMap, double?> value, bool isEstimate = false) => new(
            measure, isEstimate, points => search.MeshesAt(points).Select(Func<double>? (mesh) => mesh is null ? null : () => value(Model.MapOf(mesh()))!.Value));
        return truth switch
        {
            { Landmarks.Fixed.Count: > 0 } => Of(Tre, map => truth.LandmarkErrors(map).Average(landmark => landmark.ErrorMm)),
            { Labels.Fixed.Grid: var grid } => Of(Dice, map => sample.Value.Dice(map), isEstimate: grid.VoxelCount > MostLiveVoxels),
            { Contours.Count: > 0 } => Of(ContourError, truth.ContourErrorMm),
            _ => null,
        };
    }

    public override RunResult Finish(IReadOnlyList<Solution> solutions, IOptimizer optimizer, RunContext run)
    {
        var values = new double?[solutions.Count][];
        run.Workers.For(solutions.Count, (row, _) =>
        {
            var view = View(solutions[row].Variables);
            values[row] = Array.ConvertAll(AllMeasures, measure => measure.Value(view));
        });
        return new RunResult([.. solutions.Zip(values, (solution, own) => new ResultRow(solution.Variables, solution.Objectives, [.. own.OfType<double>()]))])
        {
            Measures = [.. AllMeasures.Where((_, column) => values.Any(own => own[column] is not null)).Select(measure => measure.Column)],
            Suggested = solutions.Count == 0 ? null : new TradeOff(Model).Suggest(solutions),
            Details = Describe((RegistrationSearch)optimizer),
            Notes = Files.Notes,
        };
    }

    public override string VariableName(int index) => Model.Plan.Variables.NameOf(index);

    /// <summary>A folded mesh is no transformation, so its objectives are infinite.</summary>
    public override IEnumerable<double[]> Evaluate(IReadOnlyList<double[]> points, WorkerTeam workers) =>
        new RegistrationProblem(Model, Model.Finest).EvaluateEach(points, workers)
            .Select(solution => solution.Violation == 0 ? solution.Objectives : [.. solution.Objectives.Select(_ => double.PositiveInfinity)]);

    public override void Export(string kind, StoredSolution solution, string path, WorkerTeam workers) =>
        exports.Write(kind, Model.MapOf(Checked(solution.Variables)), path, workers);

    private double[] Checked(double[] variables) => variables.Length == VariableCount
        ? variables
        : throw new InputException($"The solution has {variables.Length} variables and the mesh has {VariableCount}. The images or the mask have changed since the run.");

    private SearchSettings SearchSettingsFor(RunContext? run) => new()
    {
        WarmStart = options.WarmStart,
        Steering = options.Steering,
        BlackBox = options.BlackBox,
        GenerationsPerLevel = (int)Math.Clamp(run?.Stop.Generations / Model.Plan.LevelCount ?? long.MaxValue, 1, options.GenerationsPerLevel),
        PopulationSize = run?.Options is GomeaOptions gomea ? gomea.PopulationSize ?? gomea.BasePopulationSize ?? Defaults.PopulationSize : Defaults.PopulationSize,
        FrontSize = (run?.Options as MoRvGomeaOptions)?.ArchiveSize ?? Defaults.FrontSize,
    };

    private JsonObject Describe(RegistrationSearch search)
    {
        var lattice = Model.Finest.Lattice;
        return new JsonObject
        {
            ["cells"] = new JsonArray([.. lattice.Cells.Select(count => JsonValue.Create(count))]),
            ["cellMm"] = new JsonArray([.. lattice.CellMm.ToArray(lattice.Dimension).Select(size => JsonValue.Create(size))]),
            ["samples"] = (long)lattice.CoreSimplexCount * Model.Finest.Sampler.SamplesPerSimplex,
            ["warmStartHypervolume"] = options.WarmStart ? Hypervolume.Of(search.WarmFront, ReferencePoint) : null,
        };
    }
}
