using System.Globalization;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Running;

/// <summary>How much memory runs may take. The rest is for the server, its pages and the garbage collector.</summary>
internal static class MemoryBudget
{
    private const double Share = 0.85;

    /// <summary>A share of what the runtime may use, which follows a container's limit.</summary>
    public static long OfThisMachine => (long)(Share * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>Why a run can never start within a budget, or null.</summary>
    public static string? Refusal(RunSummary run, long budgetBytes) => run.MemoryBytes > budgetBytes
        ? $"{run.AlgorithmLabel} on {run.ProblemLabel} needs about {Text(run.MemoryBytes.Value)} of memory, and runs may take {Text(budgetBytes)}. Use fewer variables or a smaller population."
        : null;

    public static string Text(long bytes) => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:#,0.0#} GB");
}
