using Gomea.Optimization;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using Gomea.Registration.Search;

namespace Gomea.Registration;

/// <summary>
/// Registration on one mesh level, with a subfunction for each simplex. The violation is the number of folded simplices,
/// plus less than 1 for lying outside the part of the front that the search is steered to.
/// </summary>
internal sealed class RegistrationProblem(RegistrationModel model, MeshObjectives level) : Problem
{
    public const int PopulationSize = 24;

    public MeshObjectives Level { get; } = level;

    public MeshVariables Variables { get; } = level == model.Finest ? model.Plan.Variables : new MeshVariables(level.Lattice, model.Settings.Mesh);

    public AffineMap MovingToMesh { get; } = model.MeshToMoving.Inverse();

    public Steering? Steering { get; init; }

    /// <summary>Hides the structure, so that each trial costs a whole evaluation.</summary>
    public bool IsBlackBox { get; init; }

    /// <summary>The meshes that a population starts from.</summary>
    public IReadOnlyList<DualMesh> Starts { get; init; } = [];

    public override int Dimension => Variables.Count;

    public override int ObjectiveCount => Level.ObjectiveCount;

    public override int TotalCount => Level.TotalCount;

    /// <summary>So near to rest that nothing folds.</summary>
    public override VariableRanges InitialRange
    {
        get
        {
            var reachMm = 0.05 * Level.Lattice.CellMm.ToArray(Level.Lattice.Dimension).Min();
            return field ??= new([.. Encode(DualMesh.AtRest(Level.Lattice)).Select(value => (value - reachMm, value + reachMm))]);
        }
    }

    public override IReadOnlyList<double[]> StartingPoints => field ??= [.. Starts.Select(Encode)];

    public override IndexSets? Subfunctions => IsBlackBox ? null : Variables.BySimplex;

    public override bool HasPartialEvaluations => !IsBlackBox;

    /// <summary>A vertex with its twin: the smallest change, and the one that touches the fewest simplices.</summary>
    public override LinkageModel DefaultLinkage => field ??= LinkageModel.Custom(
        Dimension, Enumerable.Range(0, Level.Lattice.Rest.Length).Select(Variables.Of).Where(set => set.Any()));

    public override int? DefaultPopulationSize => PopulationSize;

    public override long BytesPerSolution => sizeof(double) * (Dimension + (KeepsTerms ? (long)Level.Lattice.SimplexCount * TotalCount : 0));

    /// <summary>Whether each solution keeps the terms of its simplices. A joint histogram is too large for that.</summary>
    public bool KeepsTerms => !IsBlackBox && TotalCount <= 16;

    public double[] Encode(DualMesh mesh) => Variables.Encode(mesh, model.MeshToMoving);

    public DualMesh Decode(double[] variables) => Variables.Decode(variables, model.MeshToMoving);

    /// <summary>Evaluates meshes in full without a population, and without steering.</summary>
    public Solution[] EvaluateEach(IReadOnlyList<double[]> points, WorkerTeam workers)
    {
        var solutions = new Solution[points.Count];
        workers.For(points.Count, (index, _) =>
        {
            var totals = Level.TotalsOf(Decode(points[index]));
            solutions[index] = new Solution(points[index], Level.ObjectivesOf(totals), totals[MeshObjectives.FoldedTotal]);
        });
        return solutions;
    }

    public override double Distance(int first, int second) =>
        (Level.Lattice.Rest[Variables.VertexOf(first)] - Level.Lattice.Rest[Variables.VertexOf(second)]).Length;

    public override double TrialCost(ReadOnlySpan<int> variables, ReadOnlySpan<int> touched) => IsBlackBox ? 1 : (double)touched.Length / Level.Lattice.SimplexCount;

    public override void Combine(ReadOnlySpan<double> totals, Span<double> scores, int stride)
    {
        Span<double> column = stackalloc double[TotalCount], own = stackalloc double[ObjectiveCount + 1];
        for (var slot = 0; slot < stride; slot++)
        {
            Rows.ReadColumn(totals, stride, slot, column);
            Level.Combine(column, own);
            own[^1] = column[MeshObjectives.FoldedTotal] + (Steering?.Violation(own) ?? 0);
            Rows.WriteColumn(own, scores, stride, slot);
        }
    }

    public override Population CreatePopulation(int size, WorkerTeam workers) => DevicePopulations?.Invoke(size, workers) ?? new RegistrationPopulation(this, size, workers);
}
