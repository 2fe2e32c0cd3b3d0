using Gomea.Experiments.Options;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Algorithms.Surrogates;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Algorithms;

internal abstract record SurrogateOptions : AlgorithmOptions
{
    [Option("How many points are chosen, and can be evaluated, at once.", Min = 1, Max = 64)]
    public int BatchSize { get; init; }

    [Option("The size of the Latin hypercube at the start.", Min = 2, Max = 10_000, WhenAbsent = "11 × dimension - 1", Advanced = true)]
    public int? InitialSamples { get; init; }

    [Option("What the surrogate takes for a failed or infeasible point: its neighbours' values plus a penalty, or the worst values seen.", Advanced = true)]
    public FailureHandling Failures { get; init; }

    [Option("That penalty, as a share of each objective's range.", Min = 0, Max = 100, Advanced = true)]
    public double FailurePenalty { get; init; } = SurrogateSettings.DefaultPenalty;

    protected T Shared<T>(T settings)
        where T : SurrogateSettings => (T)(settings with { InitialSamples = InitialSamples, Failures = Failures, FailurePenalty = FailurePenalty });
}

internal sealed record IdwSaeaOptions : SurrogateOptions
{
    private static readonly IdwSaeaSettings Usual = new() { BatchSize = IdwSaeaSettings.DefaultBatchSize };

    public IdwSaeaOptions() => BatchSize = Usual.BatchSize;

    [Option("How neighbours give a prediction: their weighted mean as in the thesis, a regression on the distance, or local models with slopes and a curvature.")]
    public Predictor Predictor { get; init; } = Usual.Predictor;

    [Option("How many of the nearest evaluated points take part in a prediction.", Min = 1, Max = IdwSurrogate.MostNeighbours)]
    public int Neighbours { get; init; } = Usual.Neighbours;

    [Option("The ranks of the surrogate's front from which points are chosen: by its shape, the best 15%, or all.")]
    public RankSelection Selection { get; init; } = Usual.Selection;

    [Option("The share of a batch that goes to the largest predicted gains over the evaluated front; 0 in the thesis.", Min = 0, Max = 1, Advanced = true)]
    public double GainShare { get; init; } = Usual.GainShare;

    [Option("What MAMaLGaM spends on the surrogate for each batch; 150000 in the thesis.", Min = 100, Max = 1e8, Advanced = true)]
    public int SurrogateEvaluations { get; init; } = Usual.SurrogateEvaluations;

    [Option("MAMaLGaM's first population; 400 in the thesis.", Min = 40, Max = 10_000, Advanced = true)]
    public int PopulationSize { get; init; } = Usual.PopulationSize;

    [Option("MAMaLGaM's clusters; 30 in the thesis.", Min = 1, Max = 100, Advanced = true)]
    public int Clusters { get; init; } = Usual.Clusters;

    [Option("MAMaLGaM's archive, from which points are chosen; 1500 in the thesis.", Min = 20, Max = 10_000, Advanced = true)]
    public int ArchiveSize { get; init; } = Usual.ArchiveSize;

    [Option("Whether MAMaLGaM learns full covariance matrices, as in the thesis.", Advanced = true)]
    public bool FullCovariance { get; init; } = Usual.FullCovariance;

    [Option("Whether MAMaLGaM starts around the evaluated front. In the thesis it starts from that front and random points, with multi-start.", Advanced = true)]
    public bool StartNearFront { get; init; } = Usual.StartNearFront;

    [Option("Whether the surrogate is searched only as far from the evaluated front as has lately paid off. The thesis has no such limit.", Advanced = true)]
    public bool Steering { get; init; } = Usual.Steering;

    public IdwSaeaSettings ToSettings() => Shared(new IdwSaeaSettings
    {
        BatchSize = BatchSize,
        Predictor = Predictor,
        Neighbours = Neighbours,
        Selection = Selection,
        GainShare = GainShare,
        SurrogateEvaluations = SurrogateEvaluations,
        PopulationSize = PopulationSize,
        Clusters = Clusters,
        ArchiveSize = ArchiveSize,
        FullCovariance = FullCovariance,
        StartNearFront = StartNearFront,
        Steering = Steering,
    });
}

internal sealed record KRveaOptions : SurrogateOptions
{
    private static readonly KRveaSettings Usual = new() { BatchSize = KRveaSettings.DefaultBatchSize };

    public KRveaOptions() => BatchSize = Usual.BatchSize;

    [Option("The most directions in objective space, and the offspring in each generation.", Min = 2, Max = 2000, Advanced = true)]
    public int ReferenceVectors { get; init; } = Usual.ReferenceVectors;

    [Option("The generations on the surrogate for each batch.", Min = 1, Max = 1000, Advanced = true)]
    public int SurrogateGenerations { get; init; } = Usual.SurrogateGenerations;

    [Option("The most points in a kriging model.", Min = 4, Max = 2000, WhenAbsent = "11 × dimension - 1, from 30 to 330", Advanced = true)]
    public int? TrainingSize { get; init; }

    public KRveaSettings ToSettings() =>
        Shared(new KRveaSettings { BatchSize = BatchSize, ReferenceVectors = ReferenceVectors, SurrogateGenerations = SurrogateGenerations, TrainingSize = TrainingSize });
}

internal abstract class SurrogateEntry<TOptions> : AlgorithmEntry<TOptions>
    where TOptions : SurrogateOptions, new()
{
    private const int MostVariables = 200;
    private const int MostObjectives = 15;

    public override string Category => "Algorithms for expensive problems";

    public override bool IsMultiObjective => true;

    protected void Check(Problem problem)
    {
        problem.RequireSeveralObjectives(Title, "rv-gomea");
        if (problem.Dimension > MostVariables || problem.ObjectiveCount > MostObjectives)
        {
            throw new InputException(
                $"{Title} takes at most {MostVariables} variables and {MostObjectives} objectives, and this problem has {problem.Dimension} and {problem.ObjectiveCount}. Use 'mo-rv-gomea'.");
        }
    }
}

internal sealed class IdwSaeaEntry : SurrogateEntry<IdwSaeaOptions>
{
    public override string Name => "idw-saea";

    public override string Title => "IDW-SAEA";

    public override string Summary => "Spends few evaluations: MAMaLGaM searches an inverse-distance surrogate, and trades its predictions against exploration.";

    protected override IdwSaeaOptions Complete(IdwSaeaOptions options, Problem problem)
    {
        Check(problem);
        return options with { InitialSamples = options.ToSettings().InitialSize(problem) };
    }

    protected override long MemoryBytes(IdwSaeaOptions options, Problem problem) => MemoryEstimate.OfSurrogate(options.ArchiveSize, problem);

    protected override IOptimizer Create(IdwSaeaOptions options, Problem problem, ulong seed, WorkerTeam workers) => new IdwSaea(problem, options.ToSettings(), seed, workers);
}

internal sealed class KRveaEntry : SurrogateEntry<KRveaOptions>
{
    public override string Name => "k-rvea";

    public override string Title => "K-RVEA";

    public override string Summary => "Spends few evaluations: a search along reference vectors on a kriging model of each objective.";

    protected override KRveaOptions Complete(KRveaOptions options, Problem problem)
    {
        Check(problem);
        return options with { InitialSamples = options.ToSettings().InitialSize(problem), TrainingSize = options.ToSettings().TrainingPoints(problem) };
    }

    protected override long MemoryBytes(KRveaOptions options, Problem problem) => MemoryEstimate.OfSurrogate(options.ToSettings().TrainingPoints(problem), problem);

    protected override IOptimizer Create(KRveaOptions options, Problem problem, ulong seed, WorkerTeam workers) => new KRvea(problem, options.ToSettings(), seed, workers);
}
