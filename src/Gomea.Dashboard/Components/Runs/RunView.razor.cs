using System.Numerics;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Domains;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>One run, live or finished.</summary>
public sealed partial class RunView
{
    private const int ChartHeightPx = 360;

    /// <summary>The small charts are redrawn at every so many updates.</summary>
    private const int SlowUpdates = 10;

    private bool loaded;
    private RunSummary? stored;
    private ProblemSetup? setup;
    private string? setupFault;
    private RunHistory history = RunHistory.Empty;
    private IReadOnlyList<HistoryPoint> slowHistory = [];
    private RunFront? front;
    private CurveAxes axes = null!;
    private int row;
    private int updates;

    [Parameter]
    public long Id { get; set; }

    protected override TimeSpan Pause => TimeSpan.FromMilliseconds(500);

    [Inject]
    private RunResults Results { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    private DomainParts Parts => DomainParts.Of(stored!.ProblemName);

    private bool ViewerLeads => Parts is { Viewer: not null, ViewerLeads: true } && setup is not null && front is { Rows.Count: > 0 };

    private int? FrontSize => front?.Rows.Count ?? (history.Points is [.., var last] ? last.FrontSize : null);

    protected override Task OnInitializedAsync()
    {
        axes = CurveAxes.Read(View);
        return FollowAsync(update => update.RunId == Id);
    }

    protected override async Task LoadAsync(CancellationToken token)
    {
        var run = await Experiments.GetRunAsync(Id, token);
        if (run is not null)
        {
            if (!loaded && !run.IsForeign)
            {
                await OpenSetupAsync(token);
            }

            await AdvanceAsync(token);
            slowHistory = history.Points;
            front = run.IsFinished ? await Results.GetFrontAsync(Id, token) : null;
            row = View.Number("solution") is { } picked && picked >= 0 && picked < front?.Rows.Count ? picked : front?.Suggested ?? 0;
        }

        (stored, loaded) = (run, true);
    }

    protected override async Task<bool> AdvanceAsync(CancellationToken token)
    {
        history = await Results.GetHistoryAsync(Id, withFronts: true, token);
        slowHistory = ++updates % SlowUpdates == 0 || slowHistory.Count < 2 ? history.Points : slowHistory;

        // A run knows its linkage model only after it has begun.
        if (stored is { LinkageModel: null } && BitOperations.IsPow2(updates) && await Experiments.GetRunAsync(Id, token) is { LinkageModel: not null } saved)
        {
            stored = stored with { LinkageModel = saved.LinkageModel, LinkageReason = saved.LinkageReason };
        }

        return true;
    }

    private async Task OpenSetupAsync(CancellationToken token)
    {
        try
        {
            setup = await Results.OpenAsync(Id, token);
        }
        catch (InputException error)
        {
            setupFault = $"The run's input can no longer be read, so only its stored results are shown. {error.Message}";
        }
    }

    private void Pick(int picked)
    {
        if (picked >= 0 && picked < front?.Rows.Count)
        {
            row = picked;
            View.Set("solution", picked);
        }
    }
}
