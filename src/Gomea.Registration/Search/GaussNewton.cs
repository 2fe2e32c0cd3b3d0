using System.Numerics;
using Gomea.Imaging;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;

namespace Gomea.Registration.Search;

/// <summary>Lowers a weighted sum of the objectives by moving the <paramref name="free"/> mesh, without ever folding it.</summary>
internal sealed class GaussNewton(MeshObjectives stage, Side free, NormalEquations equations)
{
    /// <summary>The most evaluations that one iteration takes. A solve takes one more.</summary>
    public const int EvaluationsPerIteration = 2 + MostHalvings;

    private const int MostHalvings = 3;
    private const double LeastGain = 1e-4;

    // In one step a vertex moves at most this many times the image's resolution, and a simplex keeps this share of its volume.
    private const double LongestMove = 2;
    private const double KeptVolume = 0.3;

    private readonly MeshObjectives objectives = stage with { WeightedBy = free == Side.Fixed ? Side.Moving : Side.Fixed };

    /// <summary>The passes over the whole mesh so far, for the objectives or for their derivatives.</summary>
    public int Evaluations { get; private set; }

    public DualMesh Improve(DualMesh mesh, ObjectiveWeights weights, int iterations, CancellationToken cancellation)
    {
        var cost = new WeightedCost(objectives, weights, free);
        var current = Evaluate(mesh, cost);
        for (var iteration = 0; iteration < iterations && double.IsFinite(current.Cost) && !cancellation.IsCancellationRequested; iteration++)
        {
            cost.Linearise(current.Mesh, current.Totals, equations);
            Evaluations++;
            var before = current.Cost;
            current = Descend(current, equations.SolveStep(free), cost);
            if (!(current.Cost < before - LeastGain))
            {
                break;
            }
        }

        return current.Mesh;
    }

    private State Evaluate(DualMesh mesh, WeightedCost cost)
    {
        var totals = objectives.TotalsOf(mesh);
        Evaluations++;
        return new State(mesh, totals, cost.ValueOf(mesh, totals, equations.Bending));
    }

    private State Descend(State current, Vector4[] step, WeightedCost cost)
    {
        var longestMm = (float)(LongestMove * objectives.ResolutionMm);
        for (var halvings = 0; halvings <= MostHalvings; halvings++)
        {
            var share = 1f / (1 << halvings);
            var moves = Array.ConvertAll(step, move => move * (share * Math.Min(1, longestMm / (move.Length() + 1e-20f))));
            var trial = Evaluate(current.Mesh.With(free, MoveSafely(current.Mesh[free], moves)), cost);
            if (trial.Cost < current.Cost)
            {
                return trial;
            }
        }

        return current;
    }

    // Shortens the moves only around the simplices that they would crush, so that one tight spot does not hold back the rest.
    private Vector3D[] MoveSafely(Vector3D[] from, Vector4[] moves)
    {
        const int RoundsBeforeStopping = 6;
        var lattice = objectives.Lattice;
        var to = new Vector3D[from.Length];
        var changed = new bool[from.Length];
        Array.Fill(changed, true);
        for (var round = 0; changed.Contains(true); round++)
        {
            for (var vertex = 0; vertex < from.Length; vertex++)
            {
                moves[vertex] *= round == 0 || !changed[vertex] ? 1 : round < RoundsBeforeStopping ? 0.5f : 0;
                to[vertex] = from[vertex] + new Vector3D(moves[vertex].X, moves[vertex].Y, moves[vertex].Z);
            }

            var crushing = new bool[from.Length];
            for (var simplex = 0; simplex < lattice.SimplexCount; simplex++)
            {
                var vertices = lattice.VerticesOf(simplex);
                if ((changed[vertices[0]] || changed[vertices[1]] || changed[vertices[2]] || changed[vertices[^1]]) && IsCrushed(simplex, from, to))
                {
                    foreach (var vertex in vertices)
                    {
                        crushing[vertex] = moves[vertex] != Vector4.Zero;
                    }
                }
            }

            changed = crushing;
        }

        return to;
    }

    private bool IsCrushed(int simplex, Vector3D[] from, Vector3D[] to)
    {
        const double LeastVolume = 10 * Simplex.LeastVolumeRatio;
        var lattice = objectives.Lattice;
        Simplex.Gather(to, lattice.VerticesOf(simplex), out var after);
        var volume = lattice.VolumeRatio(simplex, after);
        if (volume > KeptVolume)
        {
            return false;
        }

        Simplex.Gather(from, lattice.VerticesOf(simplex), out var before);
        var previous = lattice.VolumeRatio(simplex, before);
        return !(volume >= Math.Max(KeptVolume * previous, Math.Min(previous, LeastVolume)));
    }

    private readonly record struct State(DualMesh Mesh, double[] Totals, double Cost);
}
