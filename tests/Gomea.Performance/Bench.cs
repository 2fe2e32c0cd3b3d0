using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gomea.Performance;

/// <param name="IsLong">A long case runs only when it is named in full.</param>
internal sealed record PerformanceCase(string Name, Action<Bench> Measure, bool IsLong = false);

/// <summary>One run of the harness: the machine's speed, a scratch folder, and the table of results.</summary>
internal sealed class Bench : IDisposable
{
    /// <summary>What the calibration loop took on the machine where the peers were measured.</summary>
    private const double ReferenceLoopSeconds = 0.454;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("gomea-performance-");
    private string current = "";
    private int folders;

    public Bench()
    {
        var loopSeconds = Enumerable.Range(0, 3).Min(_ => TimeCalibrationLoop());
        Slowdown = loopSeconds / ReferenceLoopSeconds;
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores, {Vector<byte>.Count * 8}-bit vectors. "
            + $"The calibration loop takes {loopSeconds:F3} s, so a reference second is {Slowdown:F2} s here.\n");
        Console.WriteLine("| case | measure | measured | target | |\n|---|---|---|---|---|");
    }

    /// <summary>The seconds on this machine that one reference second stands for.</summary>
    public double Slowdown { get; }

    public int Misses { get; private set; }

    /// <summary>The full path of a file or folder under <c>../shared/reference</c>. Without it the case is skipped.</summary>
    public static string ReferenceData(string relativePath)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (Path.Combine(folder.FullName, "shared", "reference", relativePath) is var path && Path.Exists(path))
            {
                return path;
            }
        }

        throw new FileNotFoundException($"'{relativePath}' is not in ../shared/reference.");
    }

    public string NewFolder() => scratch.CreateSubdirectory($"{folders++}").FullName;

    /// <summary>Runs an experiment file through the <c>gomea</c> executable, as a user would.</summary>
    public CommandRun Gomea(string experimentJson, int threads = 1) => CommandRun.Of(experimentJson, threads, NewFolder());

    public void AtLeast(string measure, double value, double target, string unit = "") => Row(measure, value, unit, $"≥ {target:G5}", value >= target);

    public void AtMost(string measure, double value, double target, string unit = "") => Row(measure, value, unit, $"≤ {target:G5}", value <= target);

    /// <summary>A figure that has no target.</summary>
    public void Note(string measure, double value, string unit = "") => Row(measure, value, unit, "", null);

    public void Run(PerformanceCase each)
    {
        current = each.Name;
        try
        {
            each.Measure(this);
        }
        catch (FileNotFoundException missing)
        {
            Console.WriteLine($"| {current} | {missing.Message} | | | skipped |");
        }
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private static double TimeCalibrationLoop()
    {
        var start = Stopwatch.GetTimestamp();
        return CalibrationLoop() > 0 ? Stopwatch.GetElapsedTime(start).TotalSeconds : double.NaN;
    }

    // Beside a call, the sum would be kept in memory: the loop would take twice as long as in C, and flatter every figure.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double CalibrationLoop()
    {
        var (x, sum) = (88172645463325252UL, 0.0);
        for (var i = 0; i < 1 << 28; i++)
        {
            x ^= x << 13;
            x ^= x >> 7;
            x ^= x << 17;
            sum = Math.FusedMultiplyAdd(sum, 0.999, (long)(x >> 11) * (1.0 / (1L << 53)));
        }

        return sum;
    }

    private void Row(string measure, double value, string unit, string target, bool? isMet)
    {
        Misses += isMet == false ? 1 : 0;
        var shown = Math.Abs(value) >= 1000 ? $"{value:N0}" : $"{value:G4}";
        Console.WriteLine($"| {current} | {measure} | {$"{shown} {unit}".Trim()} | {target} | {isMet switch { true => "met", false => "MISSED", _ => "" }} |");
    }
}
