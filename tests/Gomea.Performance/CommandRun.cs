using System.Diagnostics;
using System.Text.Json.Nodes;
using Gomea.Analysis.Statistics;

namespace Gomea.Performance;

/// <summary>One call of <c>gomea run</c>: its <c>runs.json</c>, and what the whole process took.</summary>
internal sealed record CommandRun(string Folder, IReadOnlyList<JsonNode> Runs, double WallSeconds, double CpuSeconds, long PeakBytes)
{
    public static string Executable { get; } = Path.Combine(AppContext.BaseDirectory, "gomea.dll");

    public int Solved => Runs.Count(IsSolved);

    /// <summary>An unsolved run counts as infinite.</summary>
    public double MedianSeconds => Quantiles.Median(ToTarget("seconds"));

    public double MedianEvaluations => Quantiles.Median(ToTarget("evaluations"));

    public double LongestSeconds => ToTarget("seconds").Max();

    public static CommandRun Of(string experimentJson, int threads, string folder)
    {
        var (file, results) = (Path.Combine(folder, "experiment.json"), Path.Combine(folder, "results"));
        File.WriteAllText(file, experimentJson);
        var start = new ProcessStartInfo("dotnet", [Executable, "run", file, "--out", results, "--threads", $"{threads}"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var began = Stopwatch.GetTimestamp();
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (cpu, peak) = Watch(process);
        var wall = Stopwatch.GetElapsedTime(began).TotalSeconds;
        Task.WaitAll(output, errors);
        return process.ExitCode == 0
            ? new CommandRun(results, [.. JsonNode.Parse(File.ReadAllText(Path.Combine(results, "runs.json")))!.AsArray().OfType<JsonNode>()], wall, cpu, peak)
            : throw new InvalidOperationException($"gomea run failed: {errors.Result}");
    }

    /// <summary>The path of a file in a run's folder.</summary>
    public string FileOf(JsonNode run, string name) => Path.Combine(Folder, (string)run["folder"]!, name);

    private static bool IsSolved(JsonNode run) => (string?)run["stopReason"] == "target";

    // A process that has ended no longer tells its use, so it is read while it runs, to within one interval.
    public static (double CpuSeconds, long PeakBytes) Watch(Process process)
    {
        var (cpu, peak) = (0.0, 0L);
        while (!process.WaitForExit(50))
        {
            try
            {
                process.Refresh();
                (cpu, peak) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peak, process.PeakWorkingSet64));
            }
            catch (Exception exception) when (exception is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                break;
            }
        }

        process.WaitForExit();
        return (cpu, peak);
    }

    private IEnumerable<double> ToTarget(string key) => Runs.Select(run => IsSolved(run) ? (double)run[key]! : double.PositiveInfinity);
}
