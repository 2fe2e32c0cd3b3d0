using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Baselines;

/// <summary>
/// Limited-memory BFGS with random restarts (dissertation 2.9.3), projected onto the bounds. It is our own because a run
/// must advance a step at a time, which MathNet's minimizer cannot.
/// </summary>
internal sealed class LBfgs : RestartingSearch
{
    private const double SufficientDecrease = 1e-4;
    private const int MostLineSteps = 30;

    private readonly int memory;
    private readonly MixingSchedule univariate;
    private readonly List<CurvaturePair> pairs = [];
    private readonly double[] position, gradient, direction, lastMove, lastGradient;
    private Population population = null!;
    private FiniteGradient differences = null!;
    private SlotSet trial = null!;
    private long iterations;

    /// <param name="memory">The past steps from which the curvature is estimated.</param>
    public LBfgs(Problem problem, int memory, ulong seed, WorkerTeam workers)
        : base(problem, int.MaxValue, seed, workers)
    {
        Check(problem);
        var n = problem.Dimension;
        (this.memory, univariate) = (memory, new MixingSchedule(problem, LinkageModel.Univariate(n)));
        (position, gradient, direction, lastMove, lastGradient) = (new double[n], new double[n], new double[n], new double[n], new double[n]);
    }

    protected override PopulationSummary Summary => new(1, iterations, Triangle.Dot(lastMove, lastMove) / lastMove.Length);

    public static void Check(Problem problem) => problem.RequireOneObjective("L-BFGS", "mo-rv-gomea");

    protected override bool Begin(int restarts)
    {
        if (TryStart(2, restarts == 0) is not { } started)
        {
            return false;
        }

        (population, iterations, differences, trial) = (started, 0, new FiniteGradient(Context, started, univariate), new SlotSet(started.Stride));
        trial.Add(1);
        if (Fitness.Of(population, 1).Beats(Fitness.Of(population, 0)))
        {
            population.CopyFrom(population, 1, 0);
        }

        pairs.Clear();
        Array.Clear(lastMove);
        return true;
    }

    protected override bool Iterate()
    {
        population.GetVariables(0, position);
        if (!differences.TryCompute(gradient))
        {
            return true;
        }

        LearnCurvature();
        iterations++;
        if (Descend() || Context.Ledger.IsInterrupted)
        {
            return true;
        }

        // The model may be what misleads, so the plain gradient gets a last try.
        var hadModel = pairs.Count > 0;
        pairs.Clear();
        return hadModel && Descend();
    }

    private void LearnCurvature()
    {
        VectorAlgebra.Combine(lastGradient, -1, gradient, 1);
        var curvature = Triangle.Dot(lastMove, lastGradient);
        if (curvature > 1e-12 * Math.Sqrt(Triangle.Dot(lastMove, lastMove) * Triangle.Dot(lastGradient, lastGradient)))
        {
            var (move, turn, _) = pairs.Count < memory ? new CurvaturePair(new double[position.Length], new double[position.Length], 0) : pairs[0];
            pairs.RemoveRange(0, pairs.Count < memory ? 0 : 1);
            lastMove.CopyTo(move, 0);
            lastGradient.CopyTo(turn, 0);
            pairs.Add(new CurvaturePair(move, turn, curvature));
        }

        gradient.CopyTo(lastGradient, 0);
        Array.Clear(lastMove);
    }

    // On the variables that the gradient does not press against a bound.
    private void FindDirection()
    {
        for (var i = 0; i < direction.Length; i++)
        {
            direction[i] = IsPressed(i) ? 0 : -gradient[i];
        }

        if (pairs.Count > 0)
        {
            TwoLoopRecursion.Apply(pairs, direction, Triangle.Dot);
        }
        else
        {
            VectorAlgebra.Combine(direction, 1 / Math.Sqrt(Triangle.Dot(direction, direction)), direction, 0);
        }

        for (var i = 0; i < direction.Length; i++)
        {
            direction[i] = IsPressed(i) ? 0 : direction[i];
        }
    }

    private bool IsPressed(int variable) =>
        position[variable] == (gradient[variable] > 0 ? Context.Problem.Bounds[variable].Low : Context.Problem.Bounds[variable].High);

    // Halves the step until it improves enough; a first step that gains nearly all that the slope promises is doubled instead.
    private bool Descend()
    {
        FindDirection();
        var (start, slope, hasMoved) = (Fitness.Of(population, 0), Triangle.Dot(gradient, direction), false);
        for (var (tries, length) = (0, 1.0); slope < 0 && tries < MostLineSteps && TryStep(length); tries++)
        {
            var reached = Fitness.Of(population, 1);
            var gainShare = (start.Violation > 0 ? reached.Violation - start.Violation : reached.Value - start.Value) / (length * slope);
            var isBetter = reached.Beats(Fitness.Of(population, 0)) && (gainShare >= SufficientDecrease || !Context.Problem.Bounds.IsUnbounded);
            if (isBetter)
            {
                population.CopyFrom(population, 1, 0);
            }

            if (isBetter ? gainShare < 0.9 || length < 1 : hasMoved)
            {
                hasMoved = true;
                break;
            }

            (hasMoved, length) = (isBetter, isBetter ? 2 * length : length / 2);
        }

        population.GetVariables(0, lastMove);
        VectorAlgebra.Combine(lastMove, 1, position, -1);
        return hasMoved;
    }

    private bool TryStep(double length)
    {
        for (var i = 0; i < position.Length; i++)
        {
            population.Variables[i * population.Stride + 1] = Context.Problem.Bounds.Clamp(i, position[i] + length * direction[i]);
        }

        return TryEvaluate(population, trial);
    }
}
