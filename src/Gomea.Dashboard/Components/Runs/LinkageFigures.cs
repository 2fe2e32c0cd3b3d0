using Gomea.Dashboard.Components.Charts;
using Gomea.Experiments.Running;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>Heat maps of a window of a linkage model's variables. Where it is wide, a cell pools several variables or sets.</summary>
internal readonly record struct LinkageFigures(LinkageFrame Frame, int First, int Count)
{
    public const int MostCells = 125;

    public int VariablesPerCell => PerCell(Count);

    private int Last => First + Count - 1;

    private int Columns => (Count + VariablesPerCell - 1) / VariablesPerCell;

    private Axis Variables => new("Variable (index)") { Min = First - 0.5, Max = Last + 0.5 };

    /// <summary>A pooled cell shows its strongest pair.</summary>
    public Figure? Dependencies()
    {
        if (Frame.Pairs is null)
        {
            return null;
        }

        var cells = Blank(Columns);
        foreach (var pair in Frame.Pairs)
        {
            if (pair[0] >= First && pair[1] <= Last)
            {
                var (a, b) = (ColumnOf((int)pair[0]), ColumnOf((int)pair[1]));
                cells[a * Columns + b] = cells[b * Columns + a] = double.MaxNumber(cells[a * Columns + b], pair[2]);
            }
        }

        var centres = Centres(First, Count);
        var series = new Series("Pair", SeriesStyle.Cells, centres, centres) { Shades = cells };
        if (Frame.IsMeasured)
        {
            // Measured by finite differences, dependencies span orders of magnitude.
            series = Frame.Model == "linkage-tree" ? series with { ShadeTitle = "Squared correlation" } : series with { ShadeTitle = "Dependency", LogShades = true };
        }

        return new Figure(Variables, Variables with { Min = Last + 0.5, Max = First - 0.5 }, [series]);
    }

    /// <summary>A row for each set that has a variable in the window, the small ones first.</summary>
    public Figure Sets()
    {
        var (first, last) = (First, Last);
        var sets = Frame.Sets.Select(ranges => ranges.Chunk(2).ToArray())
            .Where(ranges => ranges.Any(range => range[0] <= last && range[1] >= first))
            .OrderBy(ranges => ranges.Sum(range => range[1] - range[0] + 1)).ThenBy(ranges => ranges[0][0])
            .ToList();
        var rows = Centres(1, sets.Count);
        var cells = Blank(rows.Length);
        foreach (var (place, ranges) in sets.Index())
        {
            foreach (var range in ranges.Where(range => range[0] <= last && range[1] >= first))
            {
                var (from, to) = (ColumnOf(Math.Max(range[0], first)), ColumnOf(Math.Min(range[1], last)));
                cells.AsSpan(place / PerCell(sets.Count) * Columns + from, to - from + 1).Fill(1);
            }
        }

        var axis = new Axis("Linkage set (by size)") { Min = sets.Count + 0.5, Max = 0.5 };
        return new Figure(Variables, axis, [new Series("Member", SeriesStyle.Cells, Centres(First, Count), rows) { Shades = cells, Colour = 2 }]);
    }

    private static int PerCell(int count) => Math.Max(1, (count + MostCells - 1) / MostCells);

    private static double[] Centres(int first, int count)
    {
        var width = PerCell(count);
        return [.. Enumerable.Range(0, (count + width - 1) / width).Select(cell => first + cell * width + (width - 1) / 2.0)];
    }

    private int ColumnOf(int variable) => (variable - First) / VariablesPerCell;

    private double[] Blank(int rows) => [.. Enumerable.Repeat(double.NaN, rows * Columns)];
}
