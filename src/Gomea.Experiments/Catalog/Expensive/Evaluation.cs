namespace Gomea.Experiments.Catalog.Expensive;

/// <summary>What came of one expensive evaluation: objectives, or why there are none.</summary>
/// <param name="TimeoutSeconds">The limit that it ran into. With a longer one it is tried again.</param>
internal sealed record Evaluation(double[]? Objectives = null, double Violation = 0, string? Failure = null, double? TimeoutSeconds = null)
{
    public static Evaluation Failed(string cause) => new(Failure: cause);
}

/// <summary>Does the evaluations of one run.</summary>
internal interface IEvaluator : IDisposable
{
    /// <summary>Called on several threads at once, each with a worker's number of its own. Throws <see cref="OperationCanceledException"/> where it broke off.</summary>
    Evaluation Evaluate(double[] variables, int worker, CancellationToken cancellation);
}
