using System.Globalization;
using System.Text;

namespace Gomea.Experiments.Results;

/// <summary>Writes CSV cell by cell, so that a row of millions needs no memory. Numbers round-trip.</summary>
internal sealed class CsvOutput(TextWriter writer)
{
    private bool rowHasCells;

    public static StreamWriter WriterOn(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);

    public void Row(IEnumerable<string> texts)
    {
        foreach (var text in texts)
        {
            Cell(text);
        }

        EndRow();
    }

    public void Row(ReadOnlySpan<double> numbers)
    {
        foreach (var number in numbers)
        {
            Cell(number);
        }

        EndRow();
    }

    public void Cell(double? number)
    {
        Span<char> text = stackalloc char[32];
        var length = 0;
        number?.TryFormat(text, out length, provider: CultureInfo.InvariantCulture);
        Separate();
        writer.Write(text[..length]);
    }

    public void Cell(string text)
    {
        // A spreadsheet would run a text that starts like a formula.
        text = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        Separate();
        writer.Write(text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public void EndRow()
    {
        writer.Write('\n');
        rowHasCells = false;
    }

    private void Separate()
    {
        if (rowHasCells)
        {
            writer.Write(',');
        }

        rowHasCells = true;
    }
}
