using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>The curves and fronts of several runs in shared charts, kept up to date. Key it by what it shows.</summary>
public sealed partial class RunOverlay
{
    public const int MostRuns = 100;

    private IReadOnlyList<OverlaidRun> runs = [];
    private IReadOnlyList<CurveOverlay> curves = [];
    private IReadOnlyList<FrontOverlay> fronts = [];
    private CurveAxes axes = null!;
    private bool loaded;
    private int total;

    [Parameter]
    public long? ExperimentId { get; set; }

    [Parameter]
    public IReadOnlyList<long>? RunIds { get; set; }

    [Inject]
    private RunResults Results { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    private bool IsLive => runs.Any(run => run.Run.Status is RunStatus.Running or RunStatus.Queued);

    protected override Task OnInitializedAsync()
    {
        axes = CurveAxes.Read(View);
        return FollowAsync(update => update.ExperimentId == ExperimentId || RunIds?.Contains(update.RunId) == true);
    }

    protected override async Task LoadAsync(CancellationToken token)
    {
        var page = await Experiments.ListRunsAsync(new RunQuery { ExperimentId = ExperimentId, Ids = RunIds, Descending = false, Take = MostRuns }, token);
        total = page.Total;
        await ReadAsync(page.Items, token);
        loaded = true;
    }

    protected override async Task<bool> AdvanceAsync(CancellationToken token)
    {
        var moving = runs.Any(run => run.Run.Status == RunStatus.Running);
        if (moving)
        {
            await ReadAsync([.. runs.Select(run => run.Run)], token);
        }

        return moving;
    }

    private async Task ReadAsync(IReadOnlyList<RunSummary> summaries, CancellationToken token)
    {
        var finished = runs.Where(run => run.Run.IsFinished).ToDictionary(run => run.Run.Id);
        var read = new List<OverlaidRun>();
        foreach (var run in summaries)
        {
            read.Add(finished.TryGetValue(run.Id, out var known) ? known with { Run = run } : await ReadAsync(run, token));
        }

        runs = read;
        Draw();
    }

    private async Task<OverlaidRun> ReadAsync(RunSummary run, CancellationToken token)
    {
        if (run.Status == RunStatus.Queued)
        {
            return new OverlaidRun(run, [], [], null);
        }

        var history = await Results.GetHistoryAsync(run.Id, withFronts: false, token);
        if (run.Objectives.Count == 1)
        {
            return new OverlaidRun(run, history.Points, [], null);
        }

        var final = run.IsFinished ? await Results.GetFrontAsync(run.Id, token) : null;
        var front = run.IsForeign ? (await Results.GetHistoryAsync(run.Id, withFronts: true, token)).Fronts[^1].Points
            : final is null ? Feed.Latest(run.Id)?.Front ?? [] : [.. final.Rows.Select(row => row[..run.Objectives.Count])];
        var setup = runs.FirstOrDefault(known => known.Run.Id == run.Id)?.Setup ?? await OpenAsync(run.Id, token);
        return new OverlaidRun(run, history.Points, front, setup);
    }

    private async Task<ProblemSetup?> OpenAsync(long runId, CancellationToken token)
    {
        try
        {
            return await Results.OpenAsync(runId, token);
        }
        catch (InputException)
        {
            // The run's own page says that its input is gone. Its front can be drawn without it.
            return null;
        }
    }

    private void ChangeAxes(CurveAxes changed)
    {
        axes = changed;
        Draw();
    }

    private void Draw()
    {
        var figures = new OverlayFigures(runs, picked: RunIds is not null);
        (curves, fronts) = ([.. figures.Curves(axes, IsLive)], [.. figures.Fronts()]);
    }
}
