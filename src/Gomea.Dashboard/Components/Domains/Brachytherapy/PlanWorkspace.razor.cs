using System.Globalization;
using Gomea.Brachytherapy.Review;
using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog.Brachytherapy;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>Picks a plan from a front, whose rows run from the most covering to the most sparing, and shows it beside another.</summary>
public sealed partial class PlanWorkspace : IDisposable
{
    private const string Stored = "stored";
    private const string Nothing = "none";

    /// <summary>The rest of the page and its address learn of a pick once the workspace has shown it, and no other has followed.</summary>
    private static readonly TimeSpan SharingPause = TimeSpan.FromMilliseconds(400);

    /// <summary>The views further down follow this much later, so that they do not hold up the table, the DVH and the slices.</summary>
    private static readonly TimeSpan LowerViewsPause = TimeSpan.FromMilliseconds(150);

    private FrontScores? scores;
    private PlanFigures figures = null!;
    private IReadOnlyList<(string Name, string Value)> facts = [];
    private (ShownPlan Plan, ShownPlan? Other, IReadOnlyList<(string Id, string Title, Figure Figure)> IndexPlots) lower;
    private Figure? front;
    private ShownPlan? plan;
    private ShownPlan? other;

    // What the user asks for runs ahead of what is shown while a plan is being scored.
    private int row;
    private string against = Nothing;
    private (int Row, string Against) shown = (-1, "");
    private int sharedRow = -1;
    private bool showing;
    private bool trailing;
    private bool prepared;
    private bool disposed;

    [Inject]
    private RunResults Results { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    [Inject]
    private TimeProvider Clock { get; set; } = null!;

    private BrachytherapySetup Planning => (BrachytherapySetup)Setup;

    private string SliderText => $"LCI {PlanText.Signed(Front!.Rows[row][0])}, LSI {PlanText.Signed(Front.Rows[row][1])}";

    private IEnumerable<Choice> Comparisons => new[]
    {
        Planning.Case.Plan.HasTimes ? new Choice(Stored, "Beside the stored plan") : null,
        new Choice(Display.Plain(Front!.Suggested), "Beside the suggested plan"),
        RowOf(against) is { } pinned && pinned != Front.Suggested ? new Choice(against, $"Beside plan {pinned}") : null,
        new Choice(Nothing, "On its own"),
    }.OfType<Choice>();

    public void Dispose() => disposed = true;

    protected override async Task OnInitializedAsync()
    {
        against = View["against"] ?? Stored;
        against = RowOf(against) is { } pinned ? Display.Plain(pinned) : Comparisons.Any(choice => choice.Value == against) ? against : Nothing;
        if (await Results.GetTablesAsync(Run.Id) is { } tables)
        {
            (scores, figures, facts) = await Task.Run(() => (
                new FrontScores(Planning.Scorer, [.. tables.Solutions]),
                new PlanFigures(Planning, Front!),
                PlanText.Facts(Planning.Review, Planning.Case.Source).ToList()));
        }
    }

    protected override Task OnParametersSetAsync()
    {
        if (Row != sharedRow)
        {
            row = sharedRow = Row;
        }

        return ShowAsync();
    }

    private int? RowOf(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number < Front!.Rows.Count ? number : null;

    private Task PreviewAsync(int picked)
    {
        row = picked;
        return ShowAsync();
    }

    private async Task PickAsync(int picked)
    {
        await PreviewAsync(Math.Clamp(picked, 0, Front!.Rows.Count - 1));
        await ShareAsync();
    }

    private async Task ShareAsync()
    {
        var picked = row;
        await Task.Delay(SharingPause, Clock);
        if (picked == row && row != sharedRow && !disposed)
        {
            await RowChanged.InvokeAsync(sharedRow = row);
        }
    }

    private Task CompareAsync(string choice)
    {
        against = choice;
        View.Set("against", choice == Stored ? null : choice);
        return ShowAsync();
    }

    /// <summary>One plan is scored at a time, and then the latest wish.</summary>
    private async Task ShowAsync()
    {
        if (showing || scores is null)
        {
            return;
        }

        showing = true;
        while ((row, against) is var wanted && wanted != shown && !disposed)
        {
            var isFirst = plan is null;
            (plan, other) = await Task.Run(() => (
                wanted.row == shown.Row ? plan! : PlanAt(wanted.row),
                wanted.against == shown.Against ? other : RowOf(wanted.against) is { } pinned ? PlanAt(pinned) : wanted.against == Stored ? ShownPlan.StoredIn(Planning) : null));
            shown = wanted;
            front = figures.Front(shown.Row, RowOf(shown.Against));
            lower = isFirst ? (plan, other, figures.IndexPlots(shown.Row)) : lower;
            StateHasChanged();
            _ = InBackgroundAsync(isFirst ? PrepareAsync(scores) : TrailAsync());
        }

        showing = false;
    }

    private ShownPlan PlanAt(int place) => new($"Plan {place}", scores![place]);

    private async Task TrailAsync()
    {
        if (!trailing)
        {
            trailing = true;
            await Task.Delay(LowerViewsPause, Clock);
            (lower, trailing) = ((plan!, other, figures.IndexPlots(shown.Row)), false);
            StateHasChanged();
        }
    }

    private async Task PrepareAsync(FrontScores all)
    {
        while (!prepared && !disposed)
        {
            prepared = !await Task.Run(() => all.PrepareNear(row));
        }

        StateHasChanged();
    }

    private async Task InBackgroundAsync(Task work)
    {
        try
        {
            await work;
        }
        catch (Exception error)
        {
            await DispatchExceptionAsync(error);
        }
    }
}
