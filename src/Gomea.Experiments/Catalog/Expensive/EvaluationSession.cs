using Gomea.Experiments.Running;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Expensive;

/// <summary>The expensive evaluations of one run. It asks the store first, does the rest several at once, and keeps count.</summary>
internal sealed class EvaluationSession(IEvaluator evaluator, EvaluationStore store, int atOnce) : IDisposable
{
    /// <summary>A problem of which this many evaluations fail before one succeeds is broken.</summary>
    public const int MostFailuresAtStart = 50;

    private const int MostCauses = 20;

    private readonly WorkerTeam workers = new(atOnce);
    private readonly Dictionary<string, int> causes = [];

    public CancellationToken Cancellation { get; set; }

    public int Succeeded { get; private set; }

    public int Failed { get; private set; }

    /// <summary>Answered by the store.</summary>
    public int Reused { get; private set; }

    /// <summary>Broken off by <see cref="Cancellation"/>.</summary>
    public int Abandoned { get; private set; }

    public EvaluationTrail Trail { get; private set; } = EvaluationTrail.Empty;

    /// <summary>A checkpoint keeps the counts, and none of the programs, files and threads.</summary>
    public void ShareResources(RunContext run) => Array.ForEach<object>([evaluator, store, workers], resource => run.Share(resource));

    /// <summary>For each point its evaluation, or null where that was abandoned.</summary>
    public Evaluation?[] Evaluate(IReadOnlyList<double[]> points)
    {
        var missing = points.Where(point => store.Find(point) is null).Distinct(EvaluationStore.SameVariables).ToArray();
        Reused += points.Count - missing.Length;
        workers.For(missing.Length, (index, worker) => Pay(missing[index], worker));
        var results = points.Select(store.Find).ToArray();
        Array.ForEach(results, Count);
        var added = results.OfType<Evaluation>().Take(EvaluationTrail.MostPoints - Trail.Points.Count).Select(result => new TrailPoint(result.Objectives));
        Trail = new EvaluationTrail([.. Trail.Points, .. added], []) { Failures = new Dictionary<string, int>(causes) };
        if (Failed >= MostFailuresAtStart)
        {
            RequireSuccess();
        }

        return results;
    }

    /// <summary>Throws if evaluations have failed and none has succeeded. Those failures are not kept: their cause lies outside the variables.</summary>
    public void RequireSuccess()
    {
        if (Succeeded == 0 && Failed > 0)
        {
            store.Forget();
            throw new InputException($"{(Failed == 1 ? "The evaluation" : $"All {Failed} evaluations")} failed. {CommonestCause}");
        }
    }

    public IEnumerable<string> Notes()
    {
        if (Failed > 0)
        {
            yield return $"{Failed} of {Failed + Succeeded} evaluations failed{(causes.Count > 1 ? ". The commonest cause" : "")}: {CommonestCause}";
        }

        if (Reused > 0)
        {
            yield return $"{Reused} of {Failed + Succeeded} evaluations had been done before, and were read from the store. They count as evaluations, and took no time.";
        }
    }

    public void Dispose()
    {
        evaluator.Dispose();
        workers.Dispose();
        store.Dispose();
    }

    private string CommonestCause => causes.MaxBy(cause => cause.Value).Key;

    private void Pay(double[] point, int worker)
    {
        try
        {
            Cancellation.ThrowIfCancellationRequested();
            store.Add(point, evaluator.Evaluate(point, worker, Cancellation));
        }
        catch (OperationCanceledException) when (Cancellation.IsCancellationRequested)
        {
            // The point stays out of the store, and is counted as abandoned.
        }
    }

    private void Count(Evaluation? result)
    {
        if (result is null)
        {
            Abandoned++;
        }
        else if (result.Failure is { } failure)
        {
            var cause = causes.Count < MostCauses || causes.ContainsKey(failure) ? failure : "Other causes.";
            (causes[cause], Failed) = (causes.GetValueOrDefault(cause) + 1, Failed + 1);
        }
        else
        {
            Succeeded++;
        }
    }
}
