using System.Security.Cryptography;
using System.Text;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Expensive;

/// <summary>A problem whose evaluations take long and may fail. Each is stored as it finishes, and is not done again.</summary>
/// <param name="blobs">Null to store nothing.</param>
internal abstract class ExpensiveSetup(IBlobStore? blobs) : ProblemSetup
{
    public const string ReuseHelp = "Stores each evaluation, and reads back those that were done before. Turn it off to time runs, or for a noisy problem.";

    public override StopRules Budget => new() { Evaluations = 1000 };

    protected abstract SearchRanges Ranges { get; }

    /// <summary>All that the objectives depend on beside the variables. Stored evaluations are used where it is the same.</summary>
    protected abstract IEnumerable<string> Identity { get; }

    public override Problem CreateProblem(ulong seed, WorkerTeam workers) => ProblemOn(points => EvaluateOnce(points, workers));

    public override IOptimizer CreateOptimizer(RunContext run)
    {
        var session = Begin(run.Workers);
        session.ShareResources(run);
        try
        {
            return new Search(run.CreateOptimizer(ProblemOn(session.Evaluate)), session);
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    public override RunResult Finish(IReadOnlyList<Solution> solutions, IOptimizer optimizer, RunContext run)
    {
        var session = ((Search)optimizer).Session;
        session.RequireSuccess();
        var result = base.Finish([.. solutions.Where(solution => double.IsFinite(solution.Violation))], optimizer, run);
        return result with { Notes = [.. result.Notes, .. session.Notes()] };
    }

    public override IEnumerable<double[]> Evaluate(IReadOnlyList<double[]> points, WorkerTeam workers) =>
        EvaluateOnce(points, workers).Select(result => result!.Objectives ?? [.. Objectives.Select(_ => double.NaN)]);

    protected abstract IEvaluator CreateEvaluator(int atOnce);

    protected virtual int AtOnce(int threads) => threads;

    protected virtual bool IsUsable(Evaluation stored) => stored.Failure is not null || stored.Objectives?.Length == Objectives.Count;

    private ExpensiveProblem ProblemOn(Func<IReadOnlyList<double[]>, Evaluation?[]> evaluate) => new(VariableCount, Objectives.Count, Ranges, evaluate);

    private EvaluationSession Begin(WorkerTeam workers)
    {
        var key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', Identity))))[..24];
        var store = new EvaluationStore(blobs, key, IsUsable);
        return new EvaluationSession(CreateEvaluator(AtOnce(workers.Count)), store, AtOnce(workers.Count));
    }

    private Evaluation?[] EvaluateOnce(IReadOnlyList<double[]> points, WorkerTeam workers)
    {
        using var session = Begin(workers);
        var results = session.Evaluate(points);
        session.RequireSuccess();
        return results;
    }

    /// <summary>Lets a stop reach the evaluations that are under way, and ends their programs with the run.</summary>
    private sealed class Search(IOptimizer inner, EvaluationSession session) : IOptimizer, ILinkageUser, IKeepsTrail, IDisposable
    {
        public EvaluationSession Session => session;

        public double Evaluations => inner.Evaluations - session.Abandoned;

        public long Generations => inner.Generations;

        public bool HasConverged => inner.HasConverged;

        public LinkageModel? Linkage => (inner as ILinkageUser)?.Linkage;

        // Abandoned points are the last that the search asked for, and are no failures.
        public EvaluationTrail Trail => session.Trail is var own && inner is IKeepsTrail { Trail: var predicted }
            ? own with { Points = [.. own.Points.Zip(predicted.Points, (point, asked) => point with { Predicted = asked.Predicted })], Candidates = predicted.Candidates }
            : own;

        public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
        {
            session.Cancellation = cancellation;
            var isWhole = inner.Step(evaluationLimit, cancellation);
            session.Cancellation = CancellationToken.None;
            return isWhole && session.Abandoned == 0;
        }

        public Snapshot Observe() => inner.Observe();

        public IReadOnlyList<Solution> Result() => inner.Result();

        public void Dispose() => session.Dispose();
    }
}
