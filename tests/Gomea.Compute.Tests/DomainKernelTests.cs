using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Planning;
using Gomea.Brachytherapy.Samples;
using Gomea.Compute.Checks;
using Gomea.Experiments.Devices;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration;
using Gomea.Registration.Samples;

namespace Gomea.Compute.Tests;

/// <summary>The sample cases on PoCL: what they give, and what crosses the bus.</summary>
public sealed class DomainKernelTests
{
    private const int Solutions = 9;

    private static readonly Lazy<PlanningCase> Case = new(() => new PlanningCase(SampleCases.Open(SampleCases.Easy), new CaseSettings()));

    [Fact]
    public void Plans_on_a_device_have_the_margins_of_the_CPU_path()
    {
        using var session = TestDevices.Pocl().Open();
        var problem = Planning(5000);
        var onCpu = new BlindMixing(problem, Blocks(problem), Solutions, seed: 3, WorkerTeam.Single);
        Workloads.Of(problem)!.MoveTo(session);
        var onDevice = new BlindMixing(problem, Blocks(problem), Solutions, seed: 3, WorkerTeam.Single);
        foreach (var mixing in new[] { onCpu, onDevice })
        {
            mixing.Population.CopyFrom(mixing.Population, 2, 7);
            mixing.MixAll();
        }

        // A point within rounding of a V index's dose may be counted on either side, and is at most a quarter of a percentage point.
        Assert.True(session.Traffic.Launches > 0);
        Assert.All(onCpu.Population.Totals.Zip(onDevice.Population.Totals), pair => Assert.Equal(pair.First, pair.Second, 0.3));
        Assert.InRange(onCpu.Population.Totals.Zip(onDevice.Population.Totals, (a, b) => Math.Abs(a - b)).Average(), 0, 0.01);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void Pre_aligned_sample_pairs_have_the_totals_of_the_CPU_path(int dimension, bool isSingleBlackBox)
    {
        using var session = TestDevices.Pocl().Open();
        var pair = dimension == 2 ? SquareToStar.Create() : BreathingPhantom.Create(20, 20, 14);
        var model = new RegistrationModel(
            new RegistrationInput(pair.Fixed, pair.Moving) { Guidance = pair.Guidance },
            new RegistrationSettings { GridPoints = 5, Levels = 1, MostSamples = 3000, Mesh = isSingleBlackBox ? MeshKind.Single : MeshKind.Dual });
        var problem = new RegistrationProblem(model, model.Finest) { IsBlackBox = isSingleBlackBox };

        var (full, partial) = BlindMixing.Compare(Workloads.Of(problem)!, session, problem.DefaultLinkage, Solutions, seed: 3);

        Assert.InRange(Math.Max(full, partial), 0, 1e-4);
    }

    [Fact]
    public void Traffic_does_not_grow_with_the_dose_points()
    {
        PlanningProblem few = Planning(2400), many = Planning(24_000);
        Assert.True(many.Matrix.PointCount > 8 * few.Matrix.PointCount);
        var (traffic, sets) = (TrafficOf(few, Blocks(few)), Blocks(few).Sets.Count);

        Assert.Equal(traffic, TrafficOf(many, Blocks(many)));
        Assert.InRange(traffic.Launches, 2 * sets, 3 * sets);
    }

    [Fact]
    public void Traffic_does_not_grow_with_the_pixels_and_launches_not_with_the_grid()
    {
        RegistrationProblem few = Registration(pixels: 32, gridPoints: 9), many = Registration(pixels: 160, gridPoints: 9), fine = Registration(pixels: 32, gridPoints: 21);
        Assert.True(many.Level.Sampler.SamplesPerSimplex > 8 * few.Level.Sampler.SamplesPerSimplex);

        Assert.Equal(TrafficOf(few, few.DefaultLinkage), TrafficOf(many, many.DefaultLinkage));
        Assert.Equal(5 * new MixingSchedule(fine, fine.DefaultLinkage).ColourCount, TrafficOf(fine, fine.DefaultLinkage).Launches);
    }

    private static PlanningProblem Planning(int dosePoints) => new(Case.Value, new PlanningSettings { DosePoints = dosePoints, WarmStart = false }, seed: 1, WorkerTeam.Single);

    private static LinkageModel Blocks(Problem problem) => LinkageModel.Blocks(problem.Dimension, 61);

    private static RegistrationProblem Registration(int pixels, int gridPoints)
    {
        var image = SamplePair.Paint(new(pixels, pixels, 1, new(1, 1, 1)), Imaging.VoxelType.Float32, point => point.X * point.Y);
        var model = new RegistrationModel(new RegistrationInput(image, image), new RegistrationSettings { GridPoints = gridPoints, Levels = 1, PreAlignment = PreAlignmentKind.None });
        return new RegistrationProblem(model, model.Finest);
    }

    // The second round, as the first also sends the linkage model.
    private static DeviceTraffic TrafficOf(Problem problem, LinkageModel linkage)
    {
        using var session = TestDevices.Pocl().Open();
        Workloads.Of(problem)!.MoveTo(session);
        var mixing = new BlindMixing(problem, linkage, Solutions, seed: 1, WorkerTeam.Single);
        mixing.MixAll();
        var before = session.Traffic;
        mixing.MixAll();
        return session.Traffic - before;
    }
}
