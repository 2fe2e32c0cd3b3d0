namespace Gomea.Optimization.Sampling;

/// <summary>The weight of a generation's own estimate against the earlier ones: 1 - exp(-scale S^a / k^b), for a selection of S and k variables.</summary>
internal readonly record struct LearningRate(double Scale, double SelectionPower, double VariablesPower)
{
    /// <summary>No memory.</summary>
    public static LearningRate Whole { get; } = new(double.PositiveInfinity, 0, 0);

    public double For(int selectionSize, int variables) => 1 - Math.Exp(-Scale * Math.Pow(selectionSize, SelectionPower) / Math.Pow(variables, VariablesPower));
}

/// <summary>The rates of incremental estimation.</summary>
/// <param name="Variance">For variables that are sampled on their own.</param>
internal sealed record Smoothing(LearningRate Covariance, LearningRate Shift, LearningRate Variance)
{
    /// <summary>Those of iRV-GOMEA (2025).</summary>
    public static Smoothing ForMixing { get; } = new(new(1, 1.32, 1.94), new(2.95, 0.467, 0.870), LearningRate.Whole);

    /// <summary>Those of iAMaLGaM, with a variance that remembers about two generations.</summary>
    public static Smoothing ForAmalgam { get; } = new(new(1.1, 1.2, 1.6), new(1.2, 0.31, 0.5), new(0.4, 0.15, 0));
}
