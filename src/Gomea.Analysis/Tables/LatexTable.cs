using System.Globalization;

namespace Gomea.Analysis.Tables;

/// <summary>Writes a table for LaTeX with the booktabs package. Numbers get three or four significant digits.</summary>
internal static class LatexTable
{
    public static void Write(Table table, TextWriter writer)
    {
        var shown = table.Columns.Index().Where(column => column.Item.Kind != ColumnKind.Prose).ToList();
        void Line(string text) => writer.Write(text + "\n");
        void Row(IEnumerable<string> cells) => Line($@"    {string.Join(" & ", cells)} \\");

        Line(@"% Needs \usepackage{booktabs}.");
        Line(@"\begin{table}");
        Line(@"  \centering\small");
        Line($@"  \caption{{{Escape(table.Caption)}}}");
        Line($@"  \label{{tab:{table.Name}}}");
        Line($@"  \begin{{tabular}}{{{string.Concat(shown.Select(column => column.Item.IsNumeric ? 'r' : 'l'))}}}");
        Line(@"    \toprule");
        Row(shown.Select(column => Escape(column.Item.Title)));
        foreach (var (index, row) in table.Rows.Index())
        {
            var starts = table.StartsSection(index);
            if (index == 0 || (starts && table.SectionColumns > 0))
            {
                Line(@"    \midrule");
            }

            Row(shown.Select(column => column.Index < table.SectionColumns && !starts ? "" : Typeset(row[column.Index], column.Item.Kind)));
        }

        Line(@"    \bottomrule");
        Line(@"  \end{tabular}");
        Line(@"\end{table}");
    }

    // A bracket or a star at the start of a row would belong to the line break before it, and two hyphens would become a dash.
    public static string Escape(string text) => string.Concat(text.Select((letter, index) => letter switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",
        '[' or '*' => $"{{{letter}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '`' => @"\textasciigrave{}",
        '∞' => @"$\infty$",
        '²' => @"\textsuperscript{2}",
        '-' when index > 0 && text[index - 1] == '-' => "{}-",
        _ => char.IsControl(letter) ? " " : letter.ToString(),
    }));

    private static string Typeset(Cell cell, ColumnKind kind)
    {
        if (cell.Number is not { } number)
        {
            return cell.Text is null ? "--" : Escape(cell.Text);
        }

        var culture = CultureInfo.InvariantCulture;
        var math = number switch
        {
            double.NaN => @"\mathrm{NaN}",
            double.PositiveInfinity => @"\infty",
            double.NegativeInfinity => @"-\infty",
            _ when kind == ColumnKind.Share => (100 * number).ToString("0.#", culture) + @"\%",
            _ when kind == ColumnKind.Whole || Math.Abs(number) is 0 or (>= 1000 and < 1e6) => number.ToString("N0", culture).Replace(",", @"\,", StringComparison.Ordinal),
            _ when Math.Abs(number) is >= 1e-3 and < 1000 => number.ToString("G4", culture),
            _ => number.ToString("0.##e0", culture).Replace("e", @" \cdot 10^{", StringComparison.Ordinal) + "}",
        };
        return cell.IsBold ? $@"{{\boldmath${math}$}}" : $"${math}$";
    }
}
