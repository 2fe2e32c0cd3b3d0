using System.Text.Json;
using CsCheck;
using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Runs;
using Gomea.Experiments.Running;

namespace Gomea.Dashboard.Tests.Components;

public sealed class FigureTests
{
    [Theory]
    [InlineData(new[] { 10, 1e-3 }, true, null, 0)]
    [InlineData(new[] { 10, 1.0, 0 }, true, 0.1, 1)]
    [InlineData(new[] { 10, -1.0 }, false, null, 1)]
    [InlineData(new[] { 0.0, 0 }, false, null, 1)]
    [InlineData(new[] { double.PositiveInfinity, double.NaN, double.NegativeInfinity, 2 }, true, null, 1)]
    public void A_log_axis_keeps_every_finite_value_and_says_how(double[] values, bool log, double? floor, int noteCount)
    {
        var (figure, notes) = AxisScale.Fit(new Figure(new Axis("x"), new Axis("y", Log: true), [new Series("", SeriesStyle.Line, new double[values.Length], values)]));

        Assert.Equal((log, floor, noteCount), (figure.Y.Log, figure.Y.Floor, notes.Count));
    }

    [Fact]
    public void Values_that_are_not_finite_reach_the_browser_as_gaps() => Assert.Contains(
        "\"Y\":[null,1E-300,null]",
        JsonSerializer.Serialize(new Series("", SeriesStyle.Line, [1, 2, 3], [double.NaN, 1e-300, double.PositiveInfinity])));

    [Fact]
    public void A_thinned_front_keeps_each_objectives_extremes() => Gen.Double[-1, 1].Array[3].Array[1, 200].Sample(
        points =>
        {
            var kept = FrontFigure.Spread(points, 20).Select(row => points[row]).ToList();
            Assert.InRange(kept.Count, Math.Min(points.Length, 20), 26);
            foreach (var objective in Enumerable.Range(0, 3))
            {
                Assert.Equal(points.Min(point => point[objective]), kept.Min(point => point[objective]));
                Assert.Equal(points.Max(point => point[objective]), kept.Max(point => point[objective]));
            }
        },
        seed: "0000000000ui");

    [Fact]
    public void Parallel_axes_scale_each_objective_to_its_own_range()
    {
        var set = new PointSet("", SeriesStyle.Points, [[0, 30, 5], [4, 10, 5]]) { Pickable = true };

        var series = FrontFigure.Parallel(["a", "b", "c"], [set], maxPoints: 10).Series.Single();

        Assert.Equal([0, 1, 0.5, double.NaN, 1, 0, 0.5, double.NaN], series.Y);
        Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1], series.Rows);
    }

    [Fact]
    public void A_curve_keeps_every_step_and_its_end_and_parts_its_runs()
    {
        HistoryPoint[] History(params double[] values) => [.. values.Select((igd, i) => new HistoryPoint(i, i + 1, 0) { Igd = igd })];

        var curve = CurveFigure.Curve("", 0, [History(9, 9, 9, 4, 4, 4), History(7)], Indicator.Igd, new CurveAxes("evaluations", "log"));

        Assert.Equal([1, 4, 6, double.NaN, 1], curve.X);
        Assert.Equal([9, 4, 4, double.NaN, 7], curve.Y);
    }
}
