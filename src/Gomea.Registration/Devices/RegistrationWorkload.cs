using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Compute.Sums;
using Gomea.Imaging;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using Gomea.Registration.Objectives;
using Gomea.Registration.Samples;

namespace Gomea.Registration.Devices;

/// <summary>Registration on one mesh level, with the images, the meshes and their simplices' terms on a device.</summary>
internal static class RegistrationWorkload
{
    private const double OperationsPerSample = 60;

    // Samples are in single precision, and the noise makes the most of each rounding of a position.
    private const double Tolerance = 1e-3;
    private const int Solutions = 3;

    public static KernelFamily Kernels { get; } = new("Registration", Check);

    public static DeviceWorkload Of(RegistrationProblem problem) => new(
        problem,
        Kernels,
        OperationsPerSample * problem.Level.Lattice.CoreSimplexCount * problem.Level.Sampler.SamplesPerSimplex,
        session => new DeviceSums<SimplexTerms>(
            session, problem, problem.Level.Lattice.SimplexCount, problem.KeepsTerms, owner => SimplexTerms.Upload(problem, session, owner)).CreatePopulation);

    private static IEnumerable<KernelCheck> Check(DeviceSession session, ulong seed) =>
        from dimension in Enumerable.Range(2, 2)
        select new KernelCheck($"Simplices in {dimension}D", Enum.GetValues<SimilarityMeasure>().Max(measure => Compare(RandomProblem(dimension, measure, seed), session, seed)), Tolerance);

    // Blind mixing stays near rest, so a mesh that is shaken until it folds is evaluated too.
    private static double Compare(RegistrationProblem problem, DeviceSession session, ulong seed)
    {
        var (workload, random) = (Of(problem), new RandomStream(seed));
        var (full, partial) = BlindMixing.Compare(workload, session, problem.DefaultLinkage, Solutions, seed);
        double[][] shaken = [[.. Enumerable.Range(0, problem.Dimension).Select(variable => problem.InitialRange[variable].Low + 5 * problem.InitialWidth(variable) * random.NextNormal())]];
        var expected = problem.Evaluate(shaken, WorkerTeam.Single)[0];
        workload.MoveTo(session);
        var found = problem.Evaluate(shaken, WorkerTeam.Single)[0];
        return expected.Objectives.Append(expected.Violation).Zip(found.Objectives.Append(found.Violation), (a, b) => KernelCheck.ErrorOf([a], [b])).Append(full).Append(partial).Max();
    }

    // Noise on grids that differ. Each measure meets another of the optional inputs.
    private static RegistrationProblem RandomProblem(int dimension, SimilarityMeasure measure, ulong seed)
    {
        var (random, depth) = (new RandomStream(seed).Fork(dimension), dimension == 3 ? 7 : 1);
        ImageGrid grid = new(9, 8, depth, new Vector3D(1, 1.1, 1.2)), other = new(10, 7, depth, new Vector3D(0.9, 1.3, 1.2), new Vector3D(-0.4, 0.3, 0));
        VoxelImage Noise(ImageGrid on) => SamplePair.Paint(on, VoxelType.Float32, _ => 1 + 999 * random.NextDouble());
        Vector3D[] Points(int count) => [.. Enumerable.Range(0, count).Select(_ => new Vector3D(8 * random.NextDouble(), 7 * random.NextDouble(), (depth - 1) * random.NextDouble()))];
        var input = new RegistrationInput(Noise(grid), Noise(other))
        {
            Guidance = measure == SimilarityMeasure.Ssd ? [new(Points(13), Points(9)), new(Points(1), Points(1))] : [],
            Stiffness = measure == SimilarityMeasure.Ncc ? Noise(other) : null,
            FixedMask = measure == SimilarityMeasure.Nmi ? SamplePair.Paint(grid, VoxelType.Float32, point => point.X + point.Y > 4 ? 1 : 0) : null,
        };
        var model = new RegistrationModel(input, new RegistrationSettings { Similarity = measure, PreAlignment = PreAlignmentKind.None, GridPoints = 6 - dimension, Levels = 1 });
        return new RegistrationProblem(model, model.Finest);
    }
}
