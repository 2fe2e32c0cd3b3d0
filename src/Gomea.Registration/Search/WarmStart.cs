using Gomea.Optimization.Threading;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;

namespace Gomea.Registration.Search;

/// <summary>
/// Gradient solves at a ladder of weights, from stiff to supple, each carried from the coarsest stage to the finest.
/// In each pass a rung starts from whichever rung's mesh is best by its own weights, and then runs on one thread.
/// </summary>
internal sealed class WarmStart
{
    private readonly RegistrationModel model;
    private readonly WorkerTeam workers;
    private readonly (double Stiffness, double Trust)[] ladder;
    private readonly Pass[] passes;
    private MeshSparsity? sparsity;
    private int passesDone;

    public WarmStart(RegistrationModel model, WorkerTeam workers)
    {
        (this.model, this.workers) = (model, workers);
        ladder = Ladder(model.Finest.Guidance is not null);
        passes = [.. Passes(model)];
        Meshes = [.. ladder.Select(_ => DualMesh.AtRest(model.Stages[0].Lattice))];
    }

    /// <summary>The solution of each rung so far, on the lattice of the last step.</summary>
    public IReadOnlyList<DualMesh> Meshes { get; private set; }

    public bool IsDone => passesDone == passes.Length;

    public double Evaluations { get; private set; }

    public static int StepCount(RegistrationModel model) => Passes(model).Count();

    /// <summary>Takes every rung through the next pass. Returns false, with the meshes as they were, if cancelled or out of evaluations.</summary>
    public bool Step(double evaluationsLeft, CancellationToken cancellation)
    {
        var (stage, free, iterations) = passes[passesDone];
        iterations = (int)Math.Min(iterations, (evaluationsLeft / ladder.Length - 2) / GaussNewton.EvaluationsPerIteration);
        if (iterations < 1)
        {
            return false;
        }

        var layout = sparsity = sparsity?.Lattice == stage.Lattice ? sparsity : new MeshSparsity(stage.Lattice);
        var starts = Compare(stage);
        var equations = new NormalEquations?[workers.Count];
        var (improved, evaluations) = (new DualMesh[ladder.Length], new int[ladder.Length]);
        workers.For(ladder.Length, (rung, worker) =>
        {
            if (!cancellation.IsCancellationRequested)
            {
                var solver = new GaussNewton(stage, free, equations[worker] ??= new NormalEquations(layout));
                var weights = WeightsOf(rung, stage);
                improved[rung] = solver.Improve(starts.MinBy(start => weights.Sum(start.Objectives)).Mesh, weights, iterations, cancellation);
                evaluations[rung] = solver.Evaluations;
            }
        });
        Evaluations += evaluations.Sum();
        if (cancellation.IsCancellationRequested)
        {
            return false;
        }

        Meshes = improved;
        sparsity = ++passesDone == passes.Length ? null : sparsity;
        return true;
    }

    private static (double Stiffness, double Trust)[] Ladder(bool guided)
    {
        const double Stiffest = 32, Supplest = 1.0 / 32;
        IEnumerable<double> Stiffnesses(int count) => Enumerable.Range(0, count).Select(rung => Stiffest * Math.Pow(Supplest / Stiffest, rung / (count - 1.0)));
        return guided
            ? [.. from trust in (double[])[0.01, 0.2, 4] from stiffness in Stiffnesses(6) select (stiffness, trust)]
            : [.. Stiffnesses(12).Select(stiffness => (stiffness, 0.0))];
    }

    // Only guidance tells that a structure is missing from the fixed image, which the fixed mesh alone can express.
    private static IEnumerable<Pass> Passes(RegistrationModel model)
    {
        foreach (var stage in model.Stages)
        {
            var iterations = stage == model.Finest ? 12 : 20;
            if (model.Settings.Mesh == MeshKind.Dual && stage.Guidance is not null)
            {
                yield return new Pass(stage, Side.Moving, iterations / 2);
                yield return new Pass(stage, Side.Fixed, iterations / 2);
                iterations /= 2;
            }

            yield return new Pass(stage, Side.Moving, iterations);
        }
    }

    private (DualMesh Mesh, double[] Objectives)[] Compare(MeshObjectives stage)
    {
        var starts = new (DualMesh, double[])[Meshes.Count];
        workers.For(starts.Length, (rung, _) =>
        {
            var mesh = model.Refine(Meshes[rung], stage.Lattice);
            starts[rung] = (mesh, stage.ObjectivesOf(stage.TotalsOf(mesh)));
        });
        Evaluations += starts.Length;
        return starts;
    }

    // A supple mesh on smoothed images strays into false matches that no later stage undoes, so coarse stages are stiffer.
    private ObjectiveWeights WeightsOf(int rung, MeshObjectives stage) =>
        new TradeOff(model).Weights(ladder[rung].Stiffness + 0.05 * (stage.ResolutionMm / model.Finest.ResolutionMm - 1), ladder[rung].Trust);

    private sealed record Pass(MeshObjectives Stage, Side Free, int Iterations);
}
