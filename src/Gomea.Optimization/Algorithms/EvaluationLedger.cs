namespace Gomea.Optimization.Algorithms;

/// <summary>Counts a run's evaluations, and tells the work inside a step when to stop.</summary>
internal sealed class EvaluationLedger
{
    private double limit = double.PositiveInfinity;

    public CancellationToken Cancellation { get; private set; }

    public double Spent { get; private set; }

    /// <summary>Evaluations held back for evaluating the result in full.</summary>
    public double Reserve { get; set; }

    public double Left => limit - Spent - Reserve;

    /// <summary>True once something was refused in this step. Everything after it is then refused too.</summary>
    public bool IsInterrupted { get; private set; }

    public void BeginStep(double evaluationLimit, CancellationToken token) => (limit, Cancellation, IsInterrupted) = (evaluationLimit, token, false);

    public void Spend(double evaluations) => Spent += evaluations;

    public bool TrySpend(double evaluations)
    {
        IsInterrupted |= Cancellation.IsCancellationRequested || Spent + evaluations + Reserve > limit;
        if (!IsInterrupted)
        {
            Spend(evaluations);
        }

        return !IsInterrupted;
    }
}
