using Gomea.Experiments.Results;

namespace Gomea.Experiments.Running;

/// <summary>Measures the solutions of a search that is under way by data that the search never sees.</summary>
/// <param name="Take">
/// Called between two steps, with points of the front as shown. It only copies what it needs, and gives for each point the
/// work of measuring it, which any thread may do later, or null.
/// </param>
internal sealed record FrontGauge(Measure Measure, bool IsEstimate, Func<IReadOnlyList<double[]>, IEnumerable<Func<double>?>> Take);

/// <summary>A recent front of a running run, with the validation error of each point.</summary>
/// <param name="IsEstimate">Whether the values come from a subsample of the validation data.</param>
public sealed record ValidatedFront(Measure Measure, bool IsEstimate, IReadOnlyList<double[]> Points, IReadOnlyList<double> Values);
