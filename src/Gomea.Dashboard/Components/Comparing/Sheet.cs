using Gomea.Analysis.Tables;
using Gomea.Dashboard.Components.Charts;

namespace Gomea.Dashboard.Components.Comparing;

/// <param name="Kind">What the chart shows, which with its title names it in the address and in downloads.</param>
internal sealed record Plot(string Kind, string Title, string? Hint = null)
{
    public Figure? Figure { get; init; }

    /// <summary>In place of a figure: the titles of the objectives, and sets of points.</summary>
    public (IReadOnlyList<string> Objectives, IReadOnlyList<PointSet> Sets)? Fronts { get; init; }

    public int HeightPx { get; init; } = 380;

    public string Id => string.Join('-', string.Concat($"{Kind} {Title}".Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '))
        .Split(' ', StringSplitOptions.RemoveEmptyEntries).Distinct());
}

/// <summary>What one tab of a comparison shows.</summary>
/// <param name="Lead">How to read it.</param>
internal sealed record Sheet(string Lead)
{
    /// <summary>More charts than this are slow to draw and hard to take in.</summary>
    public const int MostPlots = 12;

    public IReadOnlyList<Plot> Plots { get; init; } = [];

    /// <summary>Whether there were more charts than are shown.</summary>
    public bool IsCut { get; init; }

    public IReadOnlyList<Table> Tables { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The table with the charts' points, which is only downloaded.</summary>
    public string? Points { get; init; }

    /// <summary>Why there is nothing to show.</summary>
    public string? Empty { get; init; }

    public Sheet With(IEnumerable<Plot> plots)
    {
        var some = plots.Take(MostPlots + 1).ToList();
        return this with { Plots = [.. some.Take(MostPlots)], IsCut = some.Count > MostPlots };
    }
}
