using System.Text.Json.Serialization;

namespace Gomea.Dashboard.Components.Charts;

/// <summary>What a <see cref="Chart"/> draws. All text is shown as it is. A chart redraws only when it gets another instance.</summary>
public sealed record Figure(Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>Makes the figure three-dimensional.</summary>
    public Axis? Z { get; init; }

    /// <summary>Whether newer figures will follow by themselves. The browser then draws sparingly, on axes that leave room.</summary>
    public bool IsLive { get; init; }

    /// <summary>Shows the legend even for a single series.</summary>
    public bool NeedsLegend { get; init; }

    public IReadOnlyList<Guide> Guides { get; init; } = [];

    public IReadOnlyList<Region> Regions { get; init; } = [];
}

/// <param name="Title">The quantity with its unit.</param>
/// <param name="Log">A wish: <see cref="AxisScale"/> decides what the values allow.</param>
public sealed record Axis(string Title, bool Log = false)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Labels for the positions 0, 1, 2 … in place of numbers.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>The values that get a tick, in place of round ones.</summary>
    public IReadOnlyList<double>? Ticks { get; init; }

    /// <summary>Where zero is drawn on a logarithmic axis.</summary>
    [JsonInclude]
    internal double? Floor { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<SeriesStyle>))]
public enum SeriesStyle
{
    Line,

    /// <summary>Each value holds until the next one.</summary>
    Steps,

    /// <summary>Many thin lines, parted by NaN.</summary>
    Threads,

    Points,

    /// <summary>Hollow grey points, which wait for their colour.</summary>
    Rings,

    /// <summary>Small grey points behind the others.</summary>
    Reference,

    /// <summary>A few large diamonds, such as a suggested solution.</summary>
    Landmark,

    /// <summary>A ring around the picked point.</summary>
    Selection,

    Bars,

    /// <summary>Translucent polygons, parted by NaN.</summary>
    Area,

    /// <summary>Thin solid lines without labels, such as a box.</summary>
    Outline,

    /// <summary>A thin dotted line without labels, such as a fit.</summary>
    Dotted,

    /// <summary>A line through marked points, with error bars.</summary>
    Marks,

    /// <summary>A heat map: X and Y are the centres of its columns and rows, and <see cref="Series.Shades"/> its values, row by row.</summary>
    Cells,
}

/// <summary>A value that is not finite leaves a gap. Series of one name are hidden together.</summary>
public sealed record Series(
    string Name,
    SeriesStyle Style,
    [property: JsonConverter(typeof(CoordinatesConverter))] IReadOnlyList<double> X,
    [property: JsonConverter(typeof(CoordinatesConverter))] IReadOnlyList<double> Y)
{
    [JsonConverter(typeof(CoordinatesConverter))]
    public IReadOnlyList<double>? Z { get; init; }

    /// <summary>A place in the colour-blind-safe palette. Past its end, dashes and symbols tell series apart.</summary>
    public int Colour { get; init; }

    /// <summary>Colours each point by a value, on a scale titled <see cref="ShadeTitle"/>.</summary>
    [JsonConverter(typeof(CoordinatesConverter))]
    public IReadOnlyList<double>? Shades { get; init; }

    public string? ShadeTitle { get; init; }

    /// <summary>Puts the shades on a logarithmic scale, on which zero has no colour.</summary>
    public bool LogShades { get; init; }

    /// <summary>The ends of each point's error bar.</summary>
    [JsonConverter(typeof(CoordinatesConverter))]
    public IReadOnlyList<double>? Lows { get; init; }

    [JsonConverter(typeof(CoordinatesConverter))]
    public IReadOnlyList<double>? Highs { get; init; }

    /// <summary>Scales the width of an outline, the size of points or the opacity of an area.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>For each point, the number that a click on it reports. Null where points cannot be picked.</summary>
    public IReadOnlyList<int>? Rows { get; init; }

    public bool InLegend { get; init; } = true;
}

/// <summary>A dotted line across a flat figure, such as a target.</summary>
public sealed record Guide(string Label, double Value, bool Vertical = false);

/// <summary>A tinted rectangle in a flat figure. A side that is null reaches the edge.</summary>
public sealed record Region(string Label, double? Left, double? Right, double? Bottom, double? Top);
