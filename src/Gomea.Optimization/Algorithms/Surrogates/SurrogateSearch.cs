using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>A point in unit coordinates, with the objectives that a surrogate expects there.</summary>
internal sealed record Candidate(double[] Point, double[]? Predicted);

/// <summary>
/// The loop of a search for expensive problems (Hoogenboom, algorithm 1): a Latin hypercube, then batches that a search
/// on a surrogate proposes. A step evaluates one batch.
/// </summary>
internal abstract class SurrogateSearch(Problem problem, SurrogateSettings settings, ulong seed, WorkerTeam workers) : IOptimizer, IKeepsTrail
{
    /// <summary>Points that are nearer than this, in unit coordinates, are the same.</summary>
    protected const double SamePoint = 1e-9;

    private const int MostCandidatesShown = 300;

    private readonly RandomStream random = new(seed);
    private readonly Queue<Candidate> waiting = [];
    private readonly List<double[]> points = [];
    private readonly List<Solution> solutions = [];
    private Solution[] front = [];

    public double Evaluations => solutions.Count + (solutions.Count > 0 ? problem.StartingPointsCost : 0);

    public long Generations { get; private set; }

    public bool HasConverged => false;

    public EvaluationTrail Trail { get; private set; } = EvaluationTrail.Empty;

    protected UnitSpace Space { get; } = new(problem);

    protected WorkerTeam Workers => workers;

    public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        var allowed = Math.Floor(Math.Min(evaluationLimit - Evaluations, settings.BatchSize));
        if (solutions.Count == 0)
        {
            allowed = Math.Max(allowed, 1);
            var given = problem.StartingPoints.Take(settings.InitialSize(problem) / 2).Select(start => Space.ToUnit([.. start.Select((value, variable) => problem.Bounds.Clamp(variable, value))])).ToArray();
            Enqueue(given.Concat(Space.LatinHypercube(settings.InitialSize(problem) - given.Length, random.Fork(0))));
        }
        else if (allowed < 1 || cancellation.IsCancellationRequested || (waiting.Count == 0 && !Refill(cancellation)))
        {
            return false;
        }

        var wanted = Math.Min(waiting.Count, settings.BatchSize);
        Evaluate([.. Enumerable.Range(0, (int)Math.Min(wanted, allowed)).Select(_ => waiting.Dequeue())]);
        Generations++;
        return allowed >= wanted;
    }

    public Snapshot Observe() => new([.. front.Select(solution => solution.Objectives)], front is [var first, ..] ? first.Violation : double.PositiveInfinity, []);

    public IReadOnlyList<Solution> Result() => front;

    /// <summary>Searches the surrogate. It gives the candidates that it found and those to evaluate, which may be too few.</summary>
    protected abstract (IReadOnlyList<Candidate> Found, IReadOnlyList<Candidate> Chosen) Propose(TrainingSet known, RandomStream stream, CancellationToken cancellation);

    private void Enqueue(IEnumerable<double[]> unpredicted)
    {
        foreach (var point in unpredicted)
        {
            waiting.Enqueue(new Candidate(point, null));
        }
    }

    private bool Refill(CancellationToken cancellation)
    {
        var stream = random.Fork(solutions.Count);
        var (found, chosen) = TrainingSet.Of(points, solutions, settings) is { } known ? Propose(known, stream.Split(), cancellation) : ([], []);
        if (cancellation.IsCancellationRequested)
        {
            return false;
        }

        // Until a point is feasible, the surrogate predicts violations and not objectives.
        var predicts = front[0].Violation == 0;
        foreach (var candidate in chosen)
        {
            waiting.Enqueue(predicts ? candidate : candidate with { Predicted = null });
        }

        Enqueue(chosen.Count == 0 ? Space.LatinHypercube(settings.BatchSize, stream) : []);
        Trail = Trail with { Candidates = [.. found.Where((_, index) => predicts && index % (1 + found.Count / MostCandidatesShown) == 0).Select(candidate => candidate.Predicted!)] };
        return true;
    }

    private void Evaluate(Candidate[] batch)
    {
        var evaluated = problem.Evaluate([.. batch.Select(candidate => Space.ToVariables(candidate.Point))], workers);
        solutions.AddRange(evaluated);
        points.AddRange(evaluated.Select(solution => Space.ToUnit(solution.Variables)));
        if (Trail.Points.Count < EvaluationTrail.MostPoints)
        {
            Trail = Trail with { Points = [.. Trail.Points, .. batch.Zip(evaluated, (asked, got) => new TrailPoint(TrainingSet.HasFailed(got) ? null : got.Objectives, asked.Predicted))] };
        }

        var rivals = front.Concat(evaluated).GroupBy(solution => (TrainingSet.HasFailed(solution), solution.Violation)).MinBy(group => group.Key)!.ToArray();
        front = [.. Dominance.NonDominated([.. rivals.Select(solution => solution.Objectives)]).Select(index => rivals[index])];
    }
}
