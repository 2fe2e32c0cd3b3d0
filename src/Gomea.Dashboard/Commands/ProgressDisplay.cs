using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using static System.FormattableString;

namespace Gomea.Dashboard.Commands;

/// <summary>A line for each run that ends and, on a screen, a moving one for the run under way. A slow screen never holds up a run.</summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarWidth = 16;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock screen = new();
    private readonly Terminal terminal;
    private readonly IReadOnlyCollection<RunSummary> runs;
    private readonly Timer? timer;
    private RunSummary? run;
    private volatile RunProgress? progress;

    /// <param name="runs">All runs, to which a study may add.</param>
    public ProgressDisplay(Terminal terminal, IReadOnlyCollection<RunSummary> runs)
    {
        (this.terminal, this.runs) = (terminal, runs);
        timer = terminal.Width is null ? null : new Timer(_ => Draw(), null, Interval, Interval);
    }

    /// <summary>The watcher for a run that begins, or null where nobody sees it.</summary>
    public Action<RunProgress>? Begin(RunSummary next)
    {
        lock (screen)
        {
            (run, progress) = (next, null);
        }

        return timer is null ? null : latest => progress = latest;
    }

    public void End(RunSummary ended)
    {
        lock (screen)
        {
            run = null;
            Overwrite("");
            var title = Invariant($"{ended.Id}/{runs.Count}  {ended.ProblemLabel}  {ended.AlgorithmLabel}  seed {ended.Seed}");
            if (ended.Status == RunStatus.Failed)
            {
                terminal.Error.WriteLine($"{title}  failed: {ended.Error}");
                return;
            }

            var stop = ended.StopReason is { } reason ? $"stop: {OptionRecord.ChoiceName(reason)}" : "cancelled";
            terminal.Output.WriteLine($"{title}  {Figures(ended.Best, ended.Igd, ended.Hypervolume, ended.Evaluations, ended.Seconds)}  on {ended.DeviceName ?? "CPU"}  {stop}");
            terminal.Output.Flush();
            foreach (var note in ended.Notes ?? [])
            {
                terminal.Error.WriteLine($"  {note}");
            }
        }
    }

    public void Dispose() => timer?.Dispose();

    private static string Figures(double? best, double? igd, double? hypervolume, double evaluations, double seconds) =>
        (best is not null ? Invariant($"best {best:g6}  ") : igd is not null ? Invariant($"IGD {igd:g4}  ") : hypervolume is not null ? Invariant($"hypervolume {hypervolume:g6}  ") : "")
        + Invariant($"{evaluations:0} evaluations  {seconds:0.000} s");

    private void Draw()
    {
        if (!screen.TryEnter())
        {
            return;
        }

        try
        {
            if (run is not null)
            {
                var share = progress?.Share ?? 0;
                var figures = progress?.Point is { } point ? Figures(point.Best, point.Igd, point.Hypervolume, point.Evaluations, point.Seconds) : "starting";
                Overwrite(Invariant($"{run.Id}/{runs.Count} [{new string('#', (int)(share * BarWidth)),-BarWidth}] {share * 100,3:0}%  {figures}  {run.ProblemLabel}"));
            }
        }
        finally
        {
            screen.Exit();
        }
    }

    private void Overwrite(string line)
    {
        if (terminal.Width - 1 is { } width)
        {
            terminal.Error.Write($"\r{line.PadRight(width)[..width]}\r");
        }
    }
}
