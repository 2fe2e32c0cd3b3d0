using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Baselines;

internal enum CovarianceKind
{
    Full,
    Separable,
    LimitedMemory,
}

internal sealed record EvolutionStrategySettings
{
    private const int MostVariablesForFull = 2000;

    public CovarianceKind Covariance { get; init; }

    /// <summary>One start with this many offspring. Without it there are 4 + 3 ln n, doubled at each restart (IPOP).</summary>
    public int? PopulationSize { get; init; }

    /// <summary>The first step size, as a share of the initial range.</summary>
    public double StepSize { get; init; } = 0.3;

    public void Check(Problem problem)
    {
        problem.RequireOneObjective("CMA-ES", "mo-rv-gomea");
        if (Covariance == CovarianceKind.Full && problem.Dimension > MostVariablesForFull)
        {
            throw new InputException(
                $"A full covariance matrix takes at most {MostVariablesForFull} variables, not {problem.Dimension}. Set 'separable', or use 'lm-cma-es' or 'rv-gomea'.");
        }

        if (PopulationSize is { } size && !GomeaSettings.IsAddressable(problem, size))
        {
            throw new InputException($"{size} solutions of {problem.Dimension} variables are more than a population holds.");
        }
    }
}

/// <summary>
/// The (mu/mu_w, lambda) evolution strategy that CMA-ES and LM-CMA-ES share. It works in units of each variable's initial
/// range. A sample outside the bounds is moved onto them, and the distribution learns from the moved one.
/// </summary>
internal sealed class EvolutionStrategy : RestartingSearch
{
    public const long MostValues = 1 << 26;

    private readonly EvolutionStrategySettings settings;
    private readonly double[] mean, widths, meanStep;
    private Start current = null!;

    public EvolutionStrategy(Problem problem, EvolutionStrategySettings settings, ulong seed, WorkerTeam workers)
        : base(problem, settings.PopulationSize is null ? int.MaxValue : 0, seed, workers)
    {
        settings.Check(problem);
        (this.settings, mean, meanStep) = (settings, new double[problem.Dimension], new double[problem.Dimension]);
        widths = [.. Enumerable.Range(0, problem.Dimension).Select(problem.InitialWidth)];
    }

    protected override PopulationSummary Summary =>
        new(current.Population.Size, current.Generations, Math.Pow(current.Shape.StepSize, 2) * current.Shape.MeanVariance * widths.Average(width => width * width));

    protected override bool Begin(int restarts)
    {
        var first = 4 + (int)(3 * Math.Log(mean.Length));
        var size = settings.PopulationSize ?? (int)Math.Max(first, Math.Min((long)first << Math.Min(restarts, 9), MostValues / mean.Length));
        if (TryStart(size, restarts == 0) is not { } population)
        {
            return false;
        }

        var weights = new RecombinationWeights(size);
        current = new Start(population, weights, settings.Covariance == CovarianceKind.LimitedMemory
            ? new LimitedMemoryShape(mean.Length, size, weights) { StepSize = settings.StepSize }
            : new CovarianceShape(mean.Length, weights, settings.Covariance == CovarianceKind.Separable) { StepSize = settings.StepSize });
        current.Rank();
        population.GetVariables(current.Order[0], mean);
        return true;
    }

    protected override bool Iterate()
    {
        Sample();
        if (!TryEvaluate(current.Population, current.Everyone))
        {
            return true;
        }

        current.Rank();
        Recombine();
        current.Shape.Adapt(current.SelectedSteps, meanStep, current.Ranked);
        return !current.CountGeneration(10 + 30 * mean.Length / current.Population.Size) && IsMoving();
    }

    private void Sample()
    {
        var (population, bounds, step) = (current.Population, Context.Problem.Bounds, current.Normals);
        var stream = Random.Split();
        var normals = new VectorRandom(ref stream);
        for (var slot = 0; slot < population.Size; slot++)
        {
            normals.FillNormal(step, step.Length);
            current.Shape.Transform(step.AsSpan(0, mean.Length));
            for (var variable = 0; variable < mean.Length; variable++)
            {
                var value = mean[variable] + current.Shape.StepSize * widths[variable] * step[variable];
                population.Variables[variable * population.Stride + slot] = bounds.Clamp(variable, value);
            }
        }
    }

    private void Recombine()
    {
        Array.Clear(meanStep);
        for (var rank = 0; rank < current.SelectedSteps.Length; rank++)
        {
            var step = current.SelectedSteps[rank];
            current.Population.GetVariables(current.Order[rank], step);
            for (var variable = 0; variable < mean.Length; variable++)
            {
                step[variable] = widths[variable] > 0 ? (step[variable] - mean[variable]) / (current.Shape.StepSize * widths[variable]) : 0;
                meanStep[variable] += current.Weights.Values[rank] * step[variable];
            }
        }

        for (var variable = 0; variable < mean.Length; variable++)
        {
            mean[variable] += current.Shape.StepSize * widths[variable] * meanStep[variable];
        }
    }

    private bool IsMoving() => current.Shape.StepSize * Math.Sqrt(current.Shape.MeanVariance) is > 1e-100 and < 1e100;

    private sealed class Start(Population population, RecombinationWeights weights, StepShape shape)
    {
        private Fitness record = new(double.PositiveInfinity, double.PositiveInfinity);
        private int flatGenerations, stagnation;

        public Population Population { get; } = population;

        public RecombinationWeights Weights { get; } = weights;

        public StepShape Shape { get; } = shape;

        public SlotSet Everyone { get; } = SlotSet.AllOf(population);

        public int[] Order { get; } = new int[population.Size];

        public Fitness[] Ranked { get; } = new Fitness[population.Size];

        public double[] Normals { get; } = new double[Population.StrideFor(population.Problem.Dimension)];

        public double[][] SelectedSteps { get; } = [.. weights.Values.Select(_ => new double[population.Problem.Dimension])];

        public long Generations { get; private set; }

        public void Rank()
        {
            for (var slot = 0; slot < Order.Length; slot++)
            {
                (Order[slot], Ranked[slot]) = (slot, Fitness.Of(Population, slot));
            }

            Ranked.AsSpan().Sort(Order.AsSpan());
        }

        /// <summary>Returns true when the selected values have agreed to rounding for this many generations, or none has been a record for far longer.</summary>
        public bool CountGeneration(int patience)
        {
            var (best, last) = (Ranked[0], Ranked[Weights.Values.Length]);
            flatGenerations = best.Violation == last.Violation && !(last.Value - best.Value > 1e-12 * Math.Abs(best.Value)) ? flatGenerations + 1 : 0;
            (record, stagnation) = best.Beats(record) ? (best, 0) : (record, stagnation + 1);
            Generations++;
            return flatGenerations > patience || stagnation > 100 + 10 * patience;
        }
    }
}
