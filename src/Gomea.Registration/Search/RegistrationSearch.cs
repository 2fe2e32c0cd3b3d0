using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Archive;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;

namespace Gomea.Registration.Search;

/// <summary>How a search goes about it. None of this changes what a solution means.</summary>
internal sealed record SearchSettings
{
    public bool WarmStart { get; init; } = true;

    public bool Steering { get; init; } = true;

    public bool BlackBox { get; init; }

    /// <summary>The generations on each mesh level before the finest, where there is no warm start.</summary>
    public int GenerationsPerLevel { get; init; } = 100;

    /// <summary>How many starting points the algorithm gets on each level.</summary>
    public int PopulationSize { get; init; } = RegistrationProblem.PopulationSize;

    /// <summary>The most solutions that are reported.</summary>
    public int FrontSize { get; init; } = 40;
}

/// <summary>
/// Multi-resolution registration. With a warm start, gradient solves go from coarse to fine and the algorithm then works on
/// the finest mesh. Without one, the algorithm runs on every level and hands its front on to the next (dissertation 6.4).
/// </summary>
/// <param name="createAlgorithm">Gets the problem of a level, and a seed.</param>
internal sealed class RegistrationSearch(
    RegistrationModel model, SearchSettings settings, Func<Problem, ulong, IOptimizer> createAlgorithm, ulong seed, WorkerTeam workers) : IOptimizer, ILinkageUser
{
    private const int ReportedDecimals = 4;

    private readonly RegistrationProblem finest = new(model, model.Finest);
    private readonly TradeOff tradeOff = new(model);
    private readonly WarmStart? warmStart = settings.WarmStart ? new WarmStart(model, workers) : null;
    private readonly RandomStream random = new(seed);

    // The best solutions of the finest problem that the algorithm does not hold itself.
    private Solution[] known = [];
    private RegistrationProblem? current;
    private int level = settings.WarmStart ? model.Plan.LevelCount - 1 : 0;
    private double ownEvaluations;

    /// <summary>The algorithm on the current level, once it has started.</summary>
    public IOptimizer? Algorithm { get; private set; }

    /// <summary>The objectives of the front that the warm start handed to the algorithm.</summary>
    public IReadOnlyList<double[]> WarmFront => warmStart is null ? [] : [.. known.Select(solution => solution.Objectives)];

    public LinkageModel? Linkage => (Algorithm as ILinkageUser)?.Linkage;

    public double Evaluations => ownEvaluations + (warmStart?.Evaluations ?? 0) + (Algorithm?.Evaluations ?? 0);

    public long Generations { get; private set; }

    public bool HasConverged => IsOnFinest && Algorithm is { HasConverged: true };

    private bool IsOnFinest => level == model.Plan.LevelCount - 1;

    // What handing over to a level takes, and what reporting takes.
    private int Reserve => 3 * settings.FrontSize + settings.PopulationSize;

    /// <summary>The steps of a run that sets no limit: the first, the warm start's or the coarser levels', and those on the finest mesh.</summary>
    public static int DefaultGenerations(RegistrationModel model, SearchSettings settings) =>
        1 + (settings.WarmStart ? WarmStart.StepCount(model) + GenerationsAfterWarmStart(model) : model.Plan.LevelCount * settings.GenerationsPerLevel);

    public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        var left = evaluationLimit - Evaluations - Reserve;
        var whole = known.Length == 0 ? Remember([DualMesh.AtRest(model.Finest.Lattice)])
            : warmStart is { IsDone: false } ? StepWarmStart(warmStart, left, cancellation)
            : StepAlgorithm(left, cancellation);
        Generations += whole ? 1 : 0;
        return whole;
    }

    /// <summary>On a coarse level the algorithm's objectives are those of that level's smoothed images.</summary>
    public Snapshot Observe()
    {
        var snapshot = Algorithm?.Observe() ?? new Snapshot([], 0, []);
        double[][] points = [.. known.Select(solution => solution.Objectives), .. snapshot.Violation < 1 ? snapshot.Front : []];
        return new Snapshot([.. Dominance.NonDominated(points).Select(index => points[index])], 0, snapshot.Populations);
    }

    /// <summary>
    /// The meshes behind points of the observed front, or null where the algorithm does not show them. They can be decoded
    /// later and on any thread, as the search goes on.
    /// </summary>
    public Func<DualMesh>?[] MeshesAt(IReadOnlyList<double[]> points)
    {
        var members = (Algorithm as IHoldsArchive)?.Archive.Members.ToArray() ?? [];
        static Func<DualMesh> Later(RegistrationProblem problem, double[] variables) => () => problem.Decode(variables);
        return
        [
            .. points.Select(point =>
                Array.Find(known, solution => solution.Objectives.SequenceEqual(point)) is { } own ? Later(finest, own.Variables)
                : Array.Find(members, member => member.Objectives.SequenceEqual(point)) is { } found ? Later(current!, [.. found.Variables])
                : null),
        ];
    }

    /// <summary>Always solutions of the finest mesh, none of them folded.</summary>
    public IReadOnlyList<Solution> Result()
    {
        var found = Algorithm is null ? [] : IsOnFinest ? Algorithm.Result() : Evaluate(finest, HandOver(model.Finest));
        var front = tradeOff.Front([.. known, .. found], settings.FrontSize);

        // Coordinates to a tenth of a micrometre halve a stored front. A solution that would fold or has no strain stays as it is.
        var rounded = Evaluate(finest, [.. front.Select(solution => solution == known[^1] ? solution.Variables : Array.ConvertAll(solution.Variables, Round))]);
        return tradeOff.Front(rounded.Select((solution, row) => solution.Violation == 0 ? solution : front[row] with { Violation = 0 }), settings.FrontSize);
    }

    // The first one only evaluates the population. A trial on a joint histogram costs about ten times as much as one on a few sums.
    private static int GenerationsAfterWarmStart(RegistrationModel model) => model.Settings.Similarity == SimilarityMeasure.Nmi ? 2 : 4;

    private static double Round(double coordinateMm) => Math.Round(coordinateMm, ReportedDecimals);

    private Solution[] Evaluate(RegistrationProblem problem, IReadOnlyList<DualMesh> meshes) => Evaluate(problem, [.. meshes.Select(problem.Encode)]);

    private Solution[] Evaluate(RegistrationProblem problem, double[][] points)
    {
        ownEvaluations += points.Length;
        return problem.EvaluateEach(points, workers);
    }

    private bool Remember(IReadOnlyList<DualMesh> meshes)
    {
        known = tradeOff.Front([.. known, .. Evaluate(finest, meshes)], settings.FrontSize);
        return true;
    }

    // After the last pass, the meshes between neighbouring rungs fill the front almost for free.
    private bool StepWarmStart(WarmStart solves, double evaluationsLeft, CancellationToken cancellation)
    {
        if (!solves.Step(evaluationsLeft - 3 * solves.Meshes.Count, cancellation))
        {
            return false;
        }

        var rungs = InParallel(solves.Meshes.Count, rung => model.Refine(solves.Meshes[rung], model.Finest.Lattice));
        DualMesh Between(int index) => rungs[index / 2].Towards(index < 2 ? DualMesh.AtRest(model.Finest.Lattice) : rungs[index / 2 - 1], (1 + index % 2) / 3.0);
        return Remember([.. rungs, .. solves.IsDone ? InParallel(2 * rungs.Length, Between) : []]);
    }

    private bool StepAlgorithm(double evaluationsLeft, CancellationToken cancellation)
    {
        var limit = Evaluations + evaluationsLeft;
        if (Algorithm is null || (!IsOnFinest && (Algorithm.Generations >= settings.GenerationsPerLevel || Algorithm.HasConverged)))
        {
            if (evaluationsLeft < Reserve || cancellation.IsCancellationRequested)
            {
                return false;
            }

            StartLevel();
        }

        return Algorithm!.Step(Algorithm.Evaluations + limit - Evaluations, cancellation);
    }

    private void StartLevel()
    {
        level += Algorithm is null ? 0 : 1;
        var (objectives, stream) = (model.Levels[level], random.Fork(level));
        var plain = new RegistrationProblem(model, objectives);
        var front = warmStart is not null ? known : Algorithm is null ? [] : tradeOff.Front(Evaluate(plain, HandOver(objectives)), settings.FrontSize);
        var steering = settings.Steering && front.Length > 0 ? new Steering(front[tradeOff.Suggest(front)].Objectives, UndeformedOn(plain)) : null;
        Solution[] parents = [.. front.Where(solution => (steering?.Violation(solution.Objectives) ?? 0) == 0)];

        // Shaking gives the sampling model a spread in every variable. After a warm start it leaves the map as it is.
        var (isSingle, share) = (model.Settings.Mesh == MeshKind.Single, parents.Length == 0 ? 0.12 : 0.03);
        var starts = InParallel(settings.PopulationSize, slot =>
        {
            var parent = parents.Length == 0 ? DualMesh.AtRest(objectives.Lattice) : plain.Decode(parents[slot * parents.Length / settings.PopulationSize].Variables);
            return isSingle && warmStart is not null ? parent : parent.Shaken(stream.Fork(slot), share, independent: warmStart is null, keepFixed: isSingle);
        });
        ownEvaluations += Algorithm?.Evaluations ?? 0;
        current = new RegistrationProblem(model, objectives) { Steering = steering, IsBlackBox = settings.BlackBox, Starts = starts };
        Algorithm = createAlgorithm(current, stream.NextBits());
    }

    private double[] UndeformedOn(RegistrationProblem problem) => Evaluate(problem, [DualMesh.AtRest(problem.Level.Lattice)])[0].Objectives;

    // The algorithm's front on a finer lattice.
    private DualMesh[] HandOver(MeshObjectives target)
    {
        var front = tradeOff.Front(Algorithm!.Result(), settings.FrontSize);
        return InParallel(front.Length, row => model.Refine(current!.Decode(front[row].Variables), target.Lattice));
    }

    private DualMesh[] InParallel(int count, Func<int, DualMesh> create)
    {
        var meshes = new DualMesh[count];
        workers.For(count, (index, _) => meshes[index] = create(index));
        return meshes;
    }
}
