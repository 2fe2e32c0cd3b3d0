namespace Gomea.Optimization.Sampling;

/// <summary>
/// The rates of incremental estimation (Scholman and others' iRV-GOMEA, 2025): the weight of a generation's own estimate
/// against the earlier ones, for a selection and a number of jointly modelled variables.
/// </summary>
internal static class Smoothing
{
    public static double CovarianceRate(int selectionSize, int variables) => 1 - Math.Exp(-Math.Pow(selectionSize, 1.32) / Math.Pow(variables, 1.94));

    public static double ShiftRate(int selectionSize, int variables) => 1 - Math.Exp(-2.95 * Math.Pow(selectionSize, 0.467) / Math.Pow(variables, 0.870));
}
