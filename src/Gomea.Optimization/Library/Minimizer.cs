using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Formulas;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization;

/// <summary>
/// Minimizes with RV-GOMEA, or with MO-RV-GOMEA for several objectives. NaN and the infinities rank worst.
/// Input that cannot be used throws <see cref="ArgumentException"/>, and what a function throws passes through.
/// </summary>
public static class Minimizer
{
    /// <summary>Minimizes a function of which nothing is known.</summary>
    public static MinimizerResult Minimize(int dimension, Func<ReadOnlySpan<double>, double> objective, MinimizerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return MinimizeFront(dimension, 1, (x, objectives) => objectives[0] = objective(x), options);
    }

    /// <summary>Finds the trade-offs between objectives.</summary>
    /// <param name="objectives">Gets the variables, and writes each objective into its second argument.</param>
    public static MinimizerResult MinimizeFront(int dimension, int objectiveCount, Action<ReadOnlySpan<double>, Span<double>> objectives, MinimizerOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(objectiveCount);
        ArgumentNullException.ThrowIfNull(objectives);
        double Evaluate(ReadOnlySpan<double> x, Span<double> values)
        {
            values.Fill(double.NaN);
            objectives(x, values);
            return 0;
        }

        return Run(dimension, options, ranges => new BlackBoxProblem(dimension, objectiveCount, ranges.Initial, Evaluate) { Limits = ranges.Bounds });
    }

    /// <summary>Minimizes a sum of terms. After a change to a few variables, only the terms that read them are computed again.</summary>
    /// <param name="variablesOfTerms">For each term, the variables that it reads.</param>
    /// <param name="term">Gets a term's number and the values of its variables, in their listed order.</param>
    public static MinimizerResult MinimizeSum(int dimension, IEnumerable<int[]> variablesOfTerms, Func<int, ReadOnlySpan<double>, double> term, MinimizerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(variablesOfTerms);
        ArgumentNullException.ThrowIfNull(term);
        var terms = IndexSets.From(variablesOfTerms);
        if (terms.Count == 0 || terms.Items.Any(variable => variable < 0 || variable >= dimension))
        {
            throw new ArgumentException($"Give at least one term, with variables from 0 to {dimension - 1}.", nameof(variablesOfTerms));
        }

        var (kernel, read) = (new ScalarKernel(terms, term.Invoke), IndexSets.From(terms.ToArrays().Select(Enumerable.Distinct)));
        return Run(dimension, options, ranges => new SubfunctionProblem<ScalarKernel>(dimension, 1, ranges.Initial, read, kernel) { Limits = ranges.Bounds });
    }

    /// <summary>Minimizes formulas such as <c>sum(i, 0, n-1, x[i]^2)</c>, which are compiled to vector code with partial evaluations.</summary>
    /// <param name="constraints">Comparisons such as <c>x[0] + x[1] &lt;= 1</c>.</param>
    public static MinimizerResult MinimizeFormulas(int dimension, IEnumerable<string> objectives, IEnumerable<string>? constraints = null, MinimizerOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, FormulaSystem.MostVariables);
        ArgumentNullException.ThrowIfNull(objectives);
        return Run(dimension, options, _ =>
        {
            var system = new FormulaSystem([.. objectives], [.. constraints ?? []], dimension);
            var ranges = SearchRanges.Of(dimension, options?.Bounds, options?.InitialRange, system.StatedBounds);
            return new FormulaProblem(system, ranges.Initial) { Limits = ranges.Bounds };
        });
    }

    private static MinimizerResult Run(int dimension, MinimizerOptions? options, Func<SearchRanges, Problem> create)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        options ??= new MinimizerOptions();
        try
        {
            var problem = create(SearchRanges.Of(dimension, options.Bounds, options.InitialRange));
            if (!(options.MaxEvaluations > 0) || options.Threads < 1 || (options.Target is not null && problem.ObjectiveCount > 1))
            {
                throw new ArgumentException("MaxEvaluations and Threads must be positive, and a Target needs a single objective.", nameof(options));
            }

            using var workers = new WorkerTeam(options.Threads);
            var seed = (ulong)options.Seed;
            return Search(problem.ObjectiveCount == 1 ? new RvGomea(problem, new(), seed, workers) : new MoRvGomea(problem, new(), seed, workers), options);
        }
        catch (InputException error)
        {
            throw new ArgumentException(error.Message);
        }
    }

    // Partial evaluations drift, so only a full evaluation can reach the target.
    private static MinimizerResult Search(IOptimizer optimizer, MinimizerOptions options)
    {
        while (optimizer.Step(options.MaxEvaluations, options.Cancellation) && !optimizer.HasConverged)
        {
            if (options.Target is { } target && optimizer.Observe() is { Violation: 0, Front: [[var seen]] } && seen <= target
                && optimizer.Result() is [{ Violation: 0, Objectives: [var best] }] confirmed && best <= target)
            {
                return new MinimizerResult(confirmed, optimizer.Evaluations);
            }
        }

        return new MinimizerResult(optimizer.Result(), optimizer.Evaluations);
    }
}
