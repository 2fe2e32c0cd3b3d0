using Gomea.Dashboard.Components.Common;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Charts;

/// <summary>Fronts of any number of objectives, with a choice of view where there are more than two.</summary>
public sealed partial class FrontChart
{
    private const string Space = "3d";
    private const string Parallel = "parallel";

    private IReadOnlyList<PointSet>? drawn;
    private Figure? figure;
    private string? view;

    [Parameter]
    public string Id { get; set; } = "front";

    [Parameter]
    public string Title { get; set; } = "Front";

    /// <summary>The title of each objective, with its unit.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<string> Objectives { get; set; } = [];

    /// <summary>The chart redraws only when it gets another list.</summary>
    [Parameter, EditorRequired]
    public IReadOnlyList<PointSet> Sets { get; set; } = [];

    /// <summary>Draws fewer points, to leave the processor to the run.</summary>
    [Parameter]
    public bool Live { get; set; }

    [Parameter]
    public int HeightPx { get; set; } = 340;

    [Parameter]
    public string EmptyText { get; set; } = "No front yet.";

    [Parameter]
    public EventCallback<int> OnPick { get; set; }

    /// <summary>Drawn where the first two objectives are plotted against each other.</summary>
    [Parameter]
    public IReadOnlyList<Region> Regions { get; set; } = [];

    [Parameter]
    public RenderFragment? Controls { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Inject]
    private ViewState View { get; set; } = null!;

    private string ViewKey => $"view.{Id}";

    private int MostPoints => view == Parallel || (Live && view != Space)
        ? 100
        : Math.Clamp(5000 / Math.Max(Sets.Count(set => set.Style == SeriesStyle.Points), 1), 200, 2000);

    private IEnumerable<(int X, int Y)> Pairs =>
        from x in Enumerable.Range(0, Objectives.Count) from y in Enumerable.Range(0, Objectives.Count) where x < y select (x, y);

    /// <summary>The first view is the default.</summary>
    private IEnumerable<(string Value, string Text)> Views
    {
        get
        {
            var pairs = Pairs.Select(pair => (NameOf(pair), $"{Objectives[pair.X]} and {Objectives[pair.Y]}"));
            return Objectives.Count switch
            {
                2 => pairs,
                3 => [(Space, "3D"), (Parallel, "Parallel axes"), .. pairs],
                _ => [(Parallel, "Parallel axes"), .. pairs],
            };
        }
    }

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(Sets, drawn))
        {
            drawn = Sets;
            Draw(view ?? View[ViewKey]);
        }
    }

    private static string NameOf((int X, int Y) pair) => $"{pair.X + 1}-{pair.Y + 1}";

    private void Choose(string? choice)
    {
        Draw(choice);
        View.Set(ViewKey, view);
    }

    private void Draw(string? choice)
    {
        view = Views.Select(known => known.Value).Contains(choice) ? choice : Views.First().Value;
        var (x, y) = Pairs.FirstOrDefault(pair => NameOf(pair) == view);
        var chosen = view switch
        {
            Space => FrontFigure.Project(Objectives, Sets, MostPoints, 0, 1, 2),
            Parallel => FrontFigure.Parallel(Objectives, Sets, MostPoints),
            _ => FrontFigure.Project(Objectives, Sets, MostPoints, x, y) with { Regions = (x, y) == (0, 1) ? Regions : [] },
        };
        figure = chosen with { IsLive = Live };
    }
}
