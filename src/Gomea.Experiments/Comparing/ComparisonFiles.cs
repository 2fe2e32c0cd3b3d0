using System.IO.Compression;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Formats;
using Gomea.Analysis.Tables;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Experiments.Comparing;

/// <summary>The names are the files' extensions.</summary>
internal enum TableFormat
{
    Csv,
    Xlsx,
    Tex,
}

/// <summary>Writes a comparison as files, for the command line and for downloads alike.</summary>
internal static class ComparisonFiles
{
    /// <summary>Stands for all tables but those that hold a chart's points.</summary>
    public const string AllTables = "all";

    private static readonly string[] ChartPoints = ["convergence", "ecdf", "attainment"];

    public static IReadOnlyList<Table> Tables(Comparison comparison, string name)
    {
        string[] names = [.. ResultTables.All.Keys, AllTables];
        var known = KnownNames.Find(name, names) ?? throw new InputException(KnownNames.Unknown("table", name, names));
        return known != AllTables ? [ResultTables.All[known](comparison)]
            : [.. ResultTables.All.Where(table => !ChartPoints.Contains(table.Key)).Select(table => table.Value(comparison)).Where((table, index) => index == 0 || table.Rows.Count > 0)];
    }

    public static void Write(IReadOnlyList<Table> tables, TableFormat format, Stream stream)
    {
        if (format == TableFormat.Xlsx)
        {
            Workbook.Write(tables, stream);
            return;
        }

        using var writer = CsvOutput.WriterOn(stream);
        WriteText(tables, format, writer);
    }

    public static void WriteText(IReadOnlyList<Table> tables, TableFormat format, TextWriter writer)
    {
        foreach (var (index, table) in tables.Index())
        {
            writer.Write(index == 0 ? "" : "\n");
            if (format == TableFormat.Tex)
            {
                LatexTable.Write(table, writer);
            }
            else
            {
                WriteCsv(table, new CsvOutput(writer));
            }
        }
    }

    public static void WriteIohZip(Comparison comparison, Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        IohExport.Write(comparison, path => zip.CreateEntry(path, CompressionLevel.Fastest).Open());
    }

    private static void WriteCsv(Table table, CsvOutput csv)
    {
        csv.Row(table.Columns.Select(column => column.Key));
        foreach (var row in table.Rows)
        {
            foreach (var cell in row)
            {
                if (cell.Text is { } text)
                {
                    csv.Cell(text);
                }
                else
                {
                    csv.Cell(cell.Number);
                }
            }

            csv.EndRow();
        }
    }
}
