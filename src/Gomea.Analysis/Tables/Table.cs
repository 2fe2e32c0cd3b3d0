namespace Gomea.Analysis.Tables;

public enum ColumnKind
{
    Text,
    Whole,
    Number,

    /// <summary>From 0 to 1; readers see a percentage.</summary>
    Share,

    /// <summary>A sentence, for which a typeset table has no room.</summary>
    Prose,
}

/// <param name="Key">The header for programs.</param>
/// <param name="Title">The header for readers.</param>
public sealed record Column(string Key, string Title, ColumnKind Kind = ColumnKind.Number)
{
    public bool IsNumeric => Kind is not (ColumnKind.Text or ColumnKind.Prose);
}

/// <summary>A text, a number or nothing.</summary>
public readonly record struct Cell(string? Text, double? Number, bool IsBold = false)
{
    public static implicit operator Cell(string? text) => new(text, null);

    public static implicit operator Cell(double? number) => new(null, number);

    public static Cell Marked(double number, bool isBold) => new(null, number, isBold);
}

/// <param name="Name">Names the table in addresses, commands and files.</param>
public sealed record Table(string Name, string Title, string Caption, IReadOnlyList<Column> Columns, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>How many of the first columns name a section. Readers see them only on its first row.</summary>
    public int SectionColumns { get; init; }

    public bool StartsSection(int row) => row == 0 || SectionColumns == 0 || !Rows[row].AsSpan(0, SectionColumns).SequenceEqual(Rows[row - 1].AsSpan(0, SectionColumns));
}
