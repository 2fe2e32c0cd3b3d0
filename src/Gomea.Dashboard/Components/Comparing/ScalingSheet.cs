using System.Globalization;
using Gomea.Analysis;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Tables;
using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>The cost of reaching the target along a swept setting, or as a map over two.</summary>
internal static class ScalingSheet
{
    private const int MostTicks = 8;

    public static Sheet Of(Comparison comparison, Scaling? scaling)
    {
        if (scaling is null)
        {
            return new Sheet("") { Empty = "Scaling needs a number that varies between the runs, such as the dimension or the population size." };
        }

        var costTitle = Shapes.CostTitle(comparison.Cost, " to the target");
        var points = ResultTables.ScalingPoints(comparison, scaling);
        if (scaling.Across is { } across)
        {
            return new Sheet("Colours are medians, on one logarithmic scale for all maps. In an empty cell, half of the runs or more missed the target.") { Tables = [points] }
                .With(scaling.Lines.Select(line => Map(scaling, line, across, costTitle)));
        }

        // The cost over a population size is a valley, which no power describes.
        var fits = !Setting.IsAlgorithmOption(scaling.Along);
        var groups = scaling.Lines.Select(line => line.Group).Distinct().ToList();
        int ColourOf(string group) => groups.TrueForAll(known => comparison.PlaceOf(known) >= 0) ? comparison.PlaceOf(group) : groups.IndexOf(group);
        return new Sheet("Medians, with bars from the 10th to the 90th percentile. Runs that missed the target count as infinite, which is not drawn."
            + (fits ? " Slopes are fitted where every run succeeded." : ""))
        {
            Tables = fits ? [ResultTables.Exponents(comparison, scaling), points] : [points],
        }.With(scaling.Lines.GroupBy(line => line.Problem).Select(lines =>
        {
            var places = lines.SelectMany(line => line.Points).Select(point => point.Along).ToList();
            var unsolved = lines.Where(line => line.Points.All(point => double.IsInfinity(point.Cost.Median))).Select(line => line.Group).ToList();
            var x = new Axis(AxisTitle(scaling.Along), places.Min() > 0 && (scaling.Along == Setting.Dimension || places.Max() >= 8 * places.Min()))
            {
                Ticks = scaling.Along == Setting.Dimension && places.Distinct().Count() <= MostTicks ? [.. places.Distinct()] : null,
            };
            return new Plot("scaling", lines.Key, unsolved.Count == 0 ? null : $"Never solved by most runs: {string.Join("; ", unsolved)}.")
            {
                Figure = new Figure(x, new Axis(costTitle, Log: true), [.. lines.SelectMany(line => Draw(line, ColourOf(line.Group), fits && x.Log ? line.Fit() : null))]) { NeedsLegend = true },
                HeightPx = groups.Count > 3 ? 440 : 380,
            };
        }));
    }

    private static string AxisTitle(string key) => key == Setting.Dimension ? "Number of variables"
        : ExperimentCatalog.Default.Entries.Where(entry => entry is ProblemEntry == Setting.IsProblemOption(key)).SelectMany(entry => entry.Options)
            .FirstOrDefault(option => option.Key == Setting.Title(key)) is { } known ? RunText.WithUnit(known.Label, known.Unit)
        : Setting.Title(key);

    private static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;

    private static IEnumerable<Series> Draw(ScalingLine line, int colour, PowerLaw? fit)
    {
        var name = fit is null ? line.Group : string.Create(CultureInfo.InvariantCulture, $"{line.Group} (slope {Math.Round(fit.Exponent, 2) + 0:0.00})");
        if (line.Points.Any(point => double.IsFinite(point.Cost.Median)))
        {
            yield return Shapes.Of(name, colour, SeriesStyle.Marks, line.Points.Select(point => (point.Along, Finite(point.Cost.Median))), inLegend: true) with
            {
                Lows = [.. line.Points.Select(point => Finite(point.Cost.Low))],
                Highs = [.. line.Points.Select(point => Finite(point.Cost.High))],
            };
        }

        if (fit is not null)
        {
            yield return Shapes.Of(name, colour, SeriesStyle.Dotted, [(fit.From, fit.At(fit.From)), (fit.To, fit.At(fit.To))]);
        }
    }

    private static Plot Map(Scaling scaling, ScalingLine line, string across, string costTitle)
    {
        var all = scaling.Lines.SelectMany(each => each.Points).ToList();
        List<double> columns = [.. all.Select(point => point.Along).Distinct().Order()], rows = [.. all.Select(point => point.Across!.Value).Distinct().Order()];
        var costs = all.Select(point => point.Cost.Median).Where(cost => double.IsFinite(cost) && cost > 0).DefaultIfEmpty(1).ToList();
        Axis AxisOf(string key, List<double> values) => new(AxisTitle(key)) { Labels = values.ConvertAll(value => Display.Number(value)), Min = -0.5, Max = values.Count - 0.5 };
        var medians = line.Points.ToDictionary(point => (point.Along, point.Across), point => point.Cost.Median);
        var cells = new Series(line.Group, SeriesStyle.Cells, [.. columns.Select((_, place) => (double)place)], [.. rows.Select((_, place) => (double)place)])
        {
            Shades = [.. from row in rows from column in columns select medians.GetValueOrDefault((column, row), double.NaN)],
            ShadeTitle = costTitle,
            LogShades = true,
        };
        return new Plot("map", $"{line.Problem} · {line.Group}") { Figure = new Figure(AxisOf(scaling.Along, columns), AxisOf(across, rows), [cells]) };
    }
}
