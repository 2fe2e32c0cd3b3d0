using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Domains;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>One run's front: live, replayed, or final with a solution to pick.</summary>
public sealed partial class FrontPanel
{
    private const string NoShade = "-";

    private (RunFront? Front, IReadOnlyList<FrontFrame> Frames, ValidatedFront? Validated, int Row)? drawn;
    private IReadOnlyList<string> objectives = [];
    private IReadOnlyList<PointSet> sets = [];
    private int[] order = [];
    private long? generation;
    private string shade = NoShade;
    private int row;

    [Parameter, EditorRequired]
    public RunSummary Run { get; set; } = null!;

    [Parameter]
    public IReadOnlyList<FrontFrame> Frames { get; set; } = [];

    [Parameter]
    public ValidatedFront? Validated { get; set; }

    [Parameter]
    public RunFront? Front { get; set; }

    [Parameter]
    public int Row { get; set; }

    [Parameter]
    public EventCallback<int> RowChanged { get; set; }

    [Parameter]
    public int HeightPx { get; set; }

    [CascadingParameter]
    private ProblemSetup? Setup { get; set; }

    [Inject]
    private ViewState View { get; set; } = null!;

    private DomainParts Parts => DomainParts.Of(Run.ProblemName);

    private IReadOnlyList<Measure> Measures => Front?.Measures ?? (Validated is null ? [] : [Validated.Measure]);

    /// <summary>What colours the live front, if that is what is shown.</summary>
    private ValidatedFront? Measured => Front is null && Replayed is null && Validated?.Measure.Name == shade ? Validated : null;

    /// <summary>The place on the slider, whose end is the present. Frames are thinned as a run goes on, so the generation is what is kept.</summary>
    private int FramePlace => generation is null ? Frames.Count : Frames.Count(frame => frame.Generations < generation);

    private FrontFrame? Replayed => Frames.ElementAtOrDefault(FramePlace);

    private string FrameText => Replayed is { } frame
        ? $"Generation {Display.Count(frame.Generations)}, {Display.Duration(frame.Seconds)}"
        : Run.IsFinished ? "Final front" : "Live";

    private string RowText => row == Front?.Suggested ? $"{row}, suggested" : $"{row}";

    protected override void OnInitialized()
    {
        objectives = [.. Run.Objectives.Select(RunText.Title)];
        generation = View.Number("generation");
    }

    protected override void OnParametersSet()
    {
        if (drawn != (Front, Frames, Validated, Row))
        {
            drawn = (Front, Frames, Validated, Row);
            row = Row;
            shade = View["shade"] ?? Parts.FrontShades.FirstOrDefault(name => Measures.Any(measure => measure.Name == name)) ?? NoShade;
            order = Front is null ? [] : [.. Enumerable.Range(0, Front.Rows.Count).OrderBy(place => Front.Rows[place][0])];
            Draw();
        }
    }

    private static PointSet[] LiveSets(IReadOnlyList<double[]> points, ValidatedFront measured) =>
    [
        new PointSet("Measured", SeriesStyle.Points, measured.Points) { Shades = (RunText.Title(measured.Measure), measured.Values) },
        new PointSet("Not yet measured", SeriesStyle.Rings, [.. points.Where(point => !measured.Points.Any(known => known.SequenceEqual(point)))]),
    ];

    private void Replay(int place)
    {
        generation = Frames.ElementAtOrDefault(place)?.Generations;
        Draw();
    }

    private void KeepReplay() => View.Set("generation", generation);

    private void Preview(int place)
    {
        row = order[place];
        if (generation is not null)
        {
            generation = null;
            KeepReplay();
        }

        Draw();
    }

    private void Shade(string? measure)
    {
        shade = measure ?? NoShade;
        View.Set("shade", shade);
        Draw();
    }

    private void Draw()
    {
        var points = Replayed?.Points ?? (Frames is [.., var last] ? last.Points : []);
        var own = Replayed is null && Front is { Rows.Count: > 0 } ? FinalSets(Front)
            : Measured is { } measured ? LiveSets(points, measured)
            : [new PointSet("Front", SeriesStyle.Points, points)];
        sets = [.. FrontLandmarks.Reference(Setup), .. own, .. FrontLandmarks.Baselines(Setup)];
    }

    private PointSet[] FinalSets(RunFront front)
    {
        var points = front.Rows.Select(values => values[..objectives.Count]).ToList();
        var (column, measure) = front.Measures.Index().FirstOrDefault(entry => entry.Item.Name == shade);
        return
        [
            new PointSet("Front", SeriesStyle.Points, points)
            {
                Pickable = true,
                Shades = measure is null ? null : (RunText.Title(measure), [.. front.Rows.Select(values => values[objectives.Count + column])]),
            },
            new PointSet("Suggested", SeriesStyle.Landmark, [points[front.Suggested]], Colour: 1) { FirstRow = front.Suggested, Pickable = true },
            new PointSet("Picked", SeriesStyle.Selection, [points[row]], Colour: 6) { FirstRow = row, Pickable = true },
        ];
    }
}
