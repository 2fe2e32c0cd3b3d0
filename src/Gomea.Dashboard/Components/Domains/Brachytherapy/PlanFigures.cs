using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Review;
using Gomea.Dashboard.Components.Charts;
using Gomea.Experiments.Catalog.Brachytherapy;
using Gomea.Experiments.Results;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>A scored front, and each index along it (dissertation figure 5.4). A click on a point in any of them picks its plan.</summary>
internal sealed class PlanFigures
{
    // Each drawn point slows every pick.
    public const int MostFrontPoints = 200;
    public const int MostIndexPoints = 40;

    private const int Lci = 0;
    private const int Lsi = 1;

    private static readonly Axis[] Objectives = [new("Coverage: LCI (% points)"), new("Sparing: LSI (% points)")];

    private readonly BrachytherapySetup setup;
    private readonly RunFront front;
    private readonly Figure frontFigure;
    private readonly (string Id, string Title, Figure Figure, int Objective, Goal[] Goals)[] plots;

    public PlanFigures(BrachytherapySetup setup, RunFront front)
    {
        (this.setup, this.front) = (setup, front);
        var stored = setup.Baselines.Select(plan => new Series(plan.Name, SeriesStyle.Landmark, [plan.Objectives[Lci]], [plan.Objectives[Lsi]]) { Colour = 3 });
        frontFigure = new(Objectives[Lci], Objectives[Lsi], [OnFront("Plans", SeriesStyle.Points, Spread(MostFrontPoints)), OnFront("Suggested", SeriesStyle.Landmark, [front.Suggested]) with { Colour = 1 }, .. stored])
        {
            Regions = [MeetsProtocol],
            Guides = [new("", 0), new("", 0, Vertical: true)],
        };
        plots = [.. new[]
        {
            Plot("coverage", "Coverage", Lci, role => role is CriterionRole.Coverage),
            Plot("sparing", "Sparing", Lsi, role => role is CriterionRole.Sparing),
            Plot("others", "Other", Lci, role => role is CriterionRole.Constraint or CriterionRole.Report),
        }.Where(plot => plot.Goals.Length > 0)];
    }

    public static Region MeetsProtocol { get; } = new("Meets the protocol", Left: 0, Right: null, Bottom: 0, Top: null);

    public Figure Front(int row, int? pinned) => frontFigure with
    {
        Series =
        [
            .. frontFigure.Series,
            .. pinned is { } other && other != front.Suggested ? [OnFront($"Plan {other}", SeriesStyle.Landmark, [other]) with { Colour = 2 }] : Array.Empty<Series>(),
            OnFront("Picked", SeriesStyle.Selection, [row]) with { InLegend = false },
        ],
    };

    public IReadOnlyList<(string Id, string Title, Figure Figure)> IndexPlots(int row) => [.. plots.Select(plot => (plot.Id, plot.Title, plot.Figure with
    {
        Series =
        [
            .. plot.Figure.Series,
            new Series("Picked", SeriesStyle.Selection, [.. plot.Goals.Select(_ => Short(front.Rows[row][plot.Objective]))], [.. plot.Goals.Select(goal => Percent(goal, row))]) { InLegend = false },
        ],
    }))];

    private static double Short(double value) => Math.Round(value, 3);

    // Evenly along the front, with both of its ends.
    private int[] Spread(int limit) => [.. Enumerable.Range(0, limit).Select(step => step * (front.Rows.Count - 1) / (limit - 1)).Distinct()];

    private Series OnFront(string name, SeriesStyle style, int[] rows) => new(name, style, Column(Lci, rows), Column(Lsi, rows)) { Rows = rows };

    private double[] Column(int objective, int[] rows) => [.. rows.Select(row => Short(front.Rows[row][objective]))];

    private double Percent(Goal goal, int row)
    {
        var value = front.Rows[row][Objectives.Length + front.Measures.TakeWhile(measure => measure.Name != goal.Criterion.ColumnName).Count()];
        return Short(goal.Criterion.IsAbsolute ? goal.Percent(value) : value);
    }

    private (string Id, string Title, Figure Figure, int Objective, Goal[] Goals) Plot(string id, string title, int objective, Func<CriterionRole, bool> holds)
    {
        Goal[] goals = [.. setup.Case.Goals.Where(goal => holds(goal.Role))];
        var rows = Spread(MostIndexPoints);
        var series = goals.SelectMany((goal, place) =>
        {
            // An organ's further indices have its colour and another symbol.
            var colour = setup.Case.Anatomy.PlaceOf(goal.Organ.Name) % PlanComponent.Colours + PlanComponent.Colours * goals[..place].Count(earlier => earlier.Organ == goal.Organ);
            var name = $"{PlanText.Capitalised(goal.Organ.Name)} {goal.Criterion.Aim}";
            return setup.Baselines
                .Select(stored => new Series($"{name}, stored plan", SeriesStyle.Landmark, [stored.Objectives[objective]], [StoredPercent(goal)]) { Colour = colour, InLegend = false })
                .Prepend(new Series(name, SeriesStyle.Points, Column(objective, rows), [.. rows.Select(row => Percent(goal, row))]) { Colour = colour, Rows = rows });
        });
        var limits = goals.Select(goal => new Guide("", Short(goal.Percent(goal.LimitAmount))));
        var unit = goals.Select(goal => goal.Kind).Distinct().ToArray() switch
        {
            [IndexKind.Volume] => "Volume (% of the organ)",
            [IndexKind.Dose] => "Dose (% of the prescription)",
            _ => "% of organ (V) or prescription (D)",
        };

        // A lone series has no legend.
        return (id, goals is [var only] ? $"{title}: {only.Criterion}" : $"{title} indices", new Figure(Objectives[objective], new Axis(unit), [.. series]) { Guides = [.. limits.Distinct()] }, objective, goals);
    }

    private double StoredPercent(Goal goal) => Short(goal.Percent(setup.StoredScore.Indices.First(index => index.Criterion == goal.Criterion).Amount));
}
