using System.Diagnostics;
using Gomea.Benchmarks;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Devices;
using Gomea.Brachytherapy.Planning;
using Gomea.Brachytherapy.Samples;
using Gomea.Compute;
using Gomea.Compute.Sums;
using Gomea.Compute.Tests.Proof;
using Gomea.Experiments.Devices;
using Gomea.Imaging;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration;
using Gomea.Registration.Devices;
using Gomea.Registration.Images;
using Gomea.Registration.Samples;

namespace Gomea.Performance.Suites;

/// <summary>
/// What a generation sends to a device and launches there, counted while the real algorithm runs the real OpenCL kernels on PoCL.
/// No time here is a GPU's: the estimates follow from the counts and from the assumptions below.
/// </summary>
internal static class DeviceSuite
{
    // A mid-range card on PCIe 4 with unpinned host memory, whose kernels reach a third of 500 GB/s, 30 TFLOPS and 0.45 in double precision.
    private const double LaunchSeconds = 5e-6, TransferSeconds = 15e-6, BusBytesPerSecond = 10e9;
    private const double MemoryBytesPerSecond = 500e9 / 3, SinglePerSecond = 30e12 / 3, DoublePerSecond = 0.45e12 / 3;

    private const int Dwells = 400;

    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("brachytherapy-400-dwells", Brachytherapy),
        new("registration-41x41", Registration),
        new("sphere-million", Sphere),
    ];

    private static void Brachytherapy(Bench bench)
    {
        var planningCase = new PlanningCase(SampleCases.Open(SampleCases.Hard), new CaseSettings());
        PlanningProblem Create(int points, double marginMm) =>
            new(planningCase, new PlanningSettings { DosePoints = points, WarmStart = false, TargetMarginMm = marginMm }, seed: 1, WorkerTeam.Single);
        var marginMm = Enumerable.Range(0, 80).Select(step => step / 4.0).MinBy(margin => Math.Abs(Create(1000, margin).Dimension - Dwells));
        var problem = Create(100_000, marginMm);
        bench.Note("active dwell positions", problem.Dimension);

        // An update reads and writes four doses for each item, and reads the rates. Measuring reads the doses at most four times more.
        var counted = Report(bench, problem, launch => launch.Kernel is UpdateDoses ? (32.0 + 64) * launch.Count / MemoryBytesPerSecond : 0, evaluations =>
            2 * evaluations * problem.Dimension * problem.Matrix.PointCount * (2 / SinglePerSecond + 4.0 / problem.DefaultPopulationSize!.Value / MemoryBytesPerSecond));
        CompareTraffic(bench, "10 times the points", Generation(Create(10_000, marginMm), new PoclDevice()).Traffic, counted);
    }

    private static void Registration(Bench bench)
    {
        const double SinglePerSample = 150, DoublePerSimplex = 1000;
        var pair = SquareToStar.Create();
        RegistrationProblem Create(int zoom)
        {
            var grid = pair.Fixed.Grid;
            VoxelImage Zoomed(VoxelImage image) =>
                SamplePair.Paint(new(zoom * grid.SizeX, zoom * grid.SizeY, 1, grid.SpacingMm / zoom, grid.OriginMm), VoxelType.Float32, point => image.NearestTo(point));
            var model = new RegistrationModel(new RegistrationInput(Zoomed(pair.Fixed), Zoomed(pair.Moving)), new RegistrationSettings { GridPoints = 41, Levels = 1 });
            return new RegistrationProblem(model, model.Finest);
        }

        var problem = Create(zoom: 1);
        var samples = problem.Level.Sampler.SamplesPerSimplex;
        bench.Note("samples in an evaluation", samples * problem.Level.Lattice.CoreSimplexCount);
        var counted = Report(bench, problem, launch => launch.Count * (launch.Kernel is AddTerms<SimplexTerms>
            ? samples * SinglePerSample / SinglePerSecond + DoublePerSimplex / DoublePerSecond
            : 200 / MemoryBytesPerSecond));
        CompareTraffic(bench, "9 times the pixels", counted, Generation(Create(zoom: 3), new PoclDevice()).Traffic);
    }

    private static void Sphere(Bench bench) => Report(bench, BenchmarkSuite.Named("sphere").Create(1_000_000), launch => 100.0 * launch.Count / MemoryBytesPerSecond);

    // The two searches decide differently, and so keep and copy other solutions. With equal decisions the counts are equal, which a test checks.
    private static void CompareTraffic(Bench bench, string growth, DeviceTraffic smaller, DeviceTraffic larger)
    {
        bench.AtMost($"growth of the launches at {growth}", (double)larger.Launches / smaller.Launches, 1.25);
        bench.AtMost($"growth of the bytes at {growth}", (double)(larger.BytesUp + larger.BytesDown) / (smaller.BytesUp + smaller.BytesDown), 1.25);
    }

    private static DeviceTraffic Report(Bench bench, Problem problem, Func<Launch, double> launchSeconds, Func<double, double>? arithmeticSeconds = null)
    {
        if (!PoclDevice.IsInstalled)
        {
            throw new FileNotFoundException("PoCL is not installed.");
        }

        List<Launch> launches = [];
        var (traffic, hostSeconds, evaluations) = Generation(problem, new PoclDevice { Observer = launches.Add });
        bench.Note("launches in a generation", traffic.Launches);
        bench.Note("transfers", traffic.Transfers);
        bench.Note("bytes to the device", traffic.BytesUp);
        bench.Note("bytes from the device", traffic.BytesDown);

        var deviceSeconds = launches.TakeLast((int)traffic.Launches).Select(launchSeconds).Sum() + (arithmeticSeconds?.Invoke(evaluations) ?? 0)
            + traffic.Launches * LaunchSeconds + traffic.Transfers * TransferSeconds + (traffic.BytesUp + traffic.BytesDown) / BusBytesPerSecond;
        var cpuSeconds = Generation(problem, null).HostSeconds;
        bench.Note("a generation on the CPU path, one thread", 1000 * cpuSeconds, "ms");
        bench.Note("the host's work that is left with a device", 1000 * hostSeconds, "ms");
        bench.Note("ESTIMATE, not measured: the card's time", 1000 * deviceSeconds, "ms");
        bench.Note("ESTIMATE, not measured: speed-up over one thread", cpuSeconds / (hostSeconds + deviceSeconds));
        return traffic;
    }

    // The second generation of mixing, as the first also sends the linkage model.
    private static (DeviceTraffic Traffic, double HostSeconds, double Evaluations) Generation(Problem problem, PoclDevice? device)
    {
        using var session = device?.Open();
        Workloads.Of(problem)!.MoveTo(session);
        IOptimizer search = problem.ObjectiveCount == 1
            ? new RvGomea(problem, new RvGomeaSettings { PopulationSize = 20 }, seed: 1, WorkerTeam.Single)
            : new MoRvGomea(problem, new MoRvGomeaSettings(), seed: 1, WorkerTeam.Single);
        search.Step();
        search.Step();
        TimeSpan OnDevice() => device?.Busy + session?.Waited ?? default;
        var (traffic, evaluations, onDevice, watch) = (session?.Traffic ?? default, search.Evaluations, OnDevice(), Stopwatch.StartNew());
        search.Step();
        return ((session?.Traffic ?? default) - traffic, (watch.Elapsed - OnDevice() + onDevice).TotalSeconds, search.Evaluations - evaluations);
    }
}
