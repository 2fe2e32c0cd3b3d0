using ClosedXML.Excel;

namespace Gomea.Analysis.Tables;

/// <summary>Writes tables as the sheets of an xlsx file. Numbers are numbers, and no text becomes a formula.</summary>
internal static class Workbook
{
    private const int MostWidth = 80;
    private const int MostLetters = 32_000;

    public static void Write(IEnumerable<Table> tables, Stream stream)
    {
        using var book = new XLWorkbook();
        foreach (var table in tables)
        {
            var sheet = book.AddWorksheet(table.Name);
            foreach (var (place, column) in table.Columns.Index())
            {
                Fill(sheet.Cell(1, place + 1), new Cell(column.Title, null, IsBold: true), ColumnKind.Text);
                foreach (var (index, row) in table.Rows.Index())
                {
                    Fill(sheet.Cell(index + 2, place + 1), row[place], column.Kind);
                }

                sheet.Column(place + 1).Width = 2 + Math.Clamp(table.Rows.Select(row => row[place].Text?.Length ?? 0).Append(column.Title.Length).Max(), 10, MostWidth);
            }

            Fill(sheet.Cell(table.Rows.Count + 3, 1), table.Caption, ColumnKind.Prose);
            sheet.SheetView.FreezeRows(1);
        }

        book.SaveAs(stream);
    }

    private static void Fill(IXLCell target, Cell cell, ColumnKind kind)
    {
        if (cell.Number is { } number && double.IsFinite(number))
        {
            target.Value = number;
            if (kind == ColumnKind.Share)
            {
                target.Style.NumberFormat.NumberFormatId = (int)XLPredefinedFormat.Number.PercentInteger;
            }
        }
        else if ((cell.Number is { } other ? Wording.Number(other) : cell.Text) is { } text)
        {
            // The library takes one leading apostrophe for the mark that keeps a cell text when it is edited.
            target.Value = (text is ['=' or '+' or '-' or '@' or '\'', ..] ? "'" : "") + text[..Math.Min(text.Length, MostLetters)];
        }

        if (cell.IsBold)
        {
            target.Style.Font.Bold = true;
        }
    }
}
