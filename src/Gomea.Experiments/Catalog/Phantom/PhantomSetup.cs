using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration.Phantom;

namespace Gomea.Experiments.Catalog.Phantom;

internal sealed class PhantomSetup(PhantomOptions options, PhantomCase anatomy, IBlobStore? blobs) : ExpensiveSetup(blobs)
{
    private static readonly VariableRanges Table21 = new([.. PhantomParameters.Table.Select(parameter => (parameter.Low, parameter.High))]);

    public PhantomCase Case => anatomy;

    public PhantomModel Model { get; } = new(anatomy.Source, anatomy.Applicator, options.ResolutionMm);

    public override object Options => options;

    public override IReadOnlyList<Objective> Objectives { get; } = [.. Organs.Names.Select(organ => new Objective($"{organ} mismatch", "1 - Dice"))];

    public override int VariableCount => PhantomParameters.Table.Count;

    public override double[] ReferencePoint => [1, 1];

    public override IReadOnlyList<ExportKind> Exports => [new("labels", "Simulated labels", ".nii.gz")];

    protected override SearchRanges Ranges { get; } = new(Table21, Table21);

    // Another build of the solver may give other numbers.
    protected override IEnumerable<string> Identity =>
    [
        FormattableString.Invariant($"{typeof(PhantomModel).Module.ModuleVersionId} {options.ResolutionMm}"),
        .. anatomy.Source.Concat(anatomy.Target).Append(anatomy.Applicator).OfType<Mask>().Select(Fingerprint),
    ];

    public override string VariableName(int index) => PhantomParameters.Table[index].Key;

    /// <summary>The suggested solution is the one whose worse organ fits best.</summary>
    public override RunResult Finish(IReadOnlyList<Solution> solutions, IOptimizer optimizer, RunContext run) => base.Finish(solutions, optimizer, run) is var result && result.Rows.Count > 0
        ? result with { Suggested = Enumerable.Range(0, result.Rows.Count).MinBy(row => result.Rows[row].Objectives.Max()) }
        : result;

    public override IEnumerable<double[]> Evaluate(IReadOnlyList<double[]> points, WorkerTeam workers)
    {
        foreach (var (value, (key, _, _, low, high)) in points.SelectMany(point => point.Zip(PhantomParameters.Table)))
        {
            if (!(value >= low && value <= high))
            {
                throw new InputException(FormattableString.Invariant($"{key} must lie in [{low}, {high}], and is {value}."));
            }
        }

        return base.Evaluate(points, workers);
    }

    public override void Export(string kind, StoredSolution solution, string path, WorkerTeam workers)
    {
        var (labels, failure) = anatomy.Simulate(Model, solution.Variables);
        ImageFile.Write(labels?.ToImage() ?? throw new InputException(failure!), path);
    }

    protected override IEvaluator CreateEvaluator(int atOnce) => new Simulator(anatomy, Model);

    private static string Fingerprint(Mask mask)
    {
        double[] grid = [mask.Grid.SizeX, mask.Grid.SizeY, .. mask.Grid.OriginMm.ToArray(), .. mask.Grid.StepsMm.ToRowMajor()];
        return Convert.ToHexString([.. MemoryMarshal.AsBytes(grid.AsSpan()), .. SHA256.HashData(MemoryMarshal.AsBytes(mask.Voxels))]);
    }

    private sealed class Simulator(PhantomCase anatomy, PhantomModel model) : IEvaluator
    {
        public Evaluation Evaluate(double[] variables, int worker, CancellationToken cancellation)
        {
            var (labels, failure) = anatomy.Simulate(model, variables, cancellation);
            return new Evaluation(labels is null ? null : [.. anatomy.Target.Select((target, organ) => 1 - labels.Dice(organ, target))], Failure: failure);
        }

        public void Dispose()
        {
        }
    }
}
