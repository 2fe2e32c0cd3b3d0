using System.Globalization;
using Gomea.Optimization;

namespace Gomea.Analysis.Formats;

/// <summary>A file within a folder of results. Its faults name it as the user knows it.</summary>
/// <param name="Root">The folder that no path may lead out of.</param>
/// <param name="RootName">What the user calls that folder; empty for an upload.</param>
internal sealed record DataFile(string Root, string RootName, string FullPath, Func<string, TextReader> OpenText)
{
    /// <summary>For a line of our own formats, which may hold a whole run or a solution of millions of variables.</summary>
    public const int MostLettersInLongLine = 1 << 28;

    private const int MostLetters = 1 << 24;
    private const int MostBytesAtOnce = 256 << 20;

    public string Name => Path.Combine(RootName, Path.GetRelativePath(Root, FullPath)).Replace('\\', '/');

    public bool Exists => File.Exists(FullPath);

    /// <param name="line">Counted from 1.</param>
    public InputException Fault(long line, string cause) => new($"{Name}, line {line}: {cause}");

    /// <summary>The file that this one names on a line.</summary>
    public DataFile Beside(string relativePath, long line)
    {
        var path = relativePath.Contains('\0', StringComparison.Ordinal) ? "" : Path.GetFullPath(relativePath.Replace('\\', '/'), Path.GetDirectoryName(FullPath)!);
        return !path.StartsWith(Path.TrimEndingDirectorySeparator(Root) + Path.DirectorySeparatorChar, StringComparison.Ordinal)
            ? throw Fault(line, $"The path '{Excerpt(relativePath)}' leads out of the folder.")
            : File.Exists(path) ? this with { FullPath = path }
            : throw Fault(line, $"The data file '{Excerpt(relativePath)}' is missing.");
    }

    public string ReadAll()
    {
        if (new FileInfo(FullPath).Length > MostBytesAtOnce)
        {
            throw new InputException($"{Name}: The file is larger than the limit of {MostBytesAtOnce >> 20} MiB.");
        }

        using var reader = OpenText(FullPath);
        return reader.ReadToEnd();
    }

    /// <summary>The lines that are not blank, trimmed, with their numbers.</summary>
    public IEnumerable<(long Number, string Text)> Lines(int mostLetters = MostLetters)
    {
        using var reader = OpenText(FullPath);
        var lines = new LineReader(reader, mostLetters);
        for (long number = 1; lines.Next() is { } line; number++)
        {
            if (lines.IsTooLong)
            {
                throw Fault(number, $"The line is longer than the limit of {mostLetters >> 20} million characters.");
            }

            if (line.Trim().Trim('\uFEFF', '\u001A', '\0') is { Length: > 0 } text)
            {
                yield return (number, text);
            }
        }
    }

    /// <summary>A name, trimmed. Bytes of a legacy code page are refused, as names that differ in them would become one.</summary>
    public string Text(string text, long line) =>
        text.Contains('\uFFFD', StringComparison.Ordinal) ? throw Fault(line, "This is not Unicode text. Save the file as UTF-8.") : text.Trim();

    public double Number(string text, long line) => text.ToLowerInvariant() switch
    {
        "inf" or "+inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        "nan" or "-nan" or "+nan" or "none" or "na" => double.NaN,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Fault(line, $"Expected a number with a decimal point, not '{Excerpt(text)}'."),
    };

    /// <summary>A count of evaluations, which cannot be lower than the one before it.</summary>
    public double Count(string text, long line, double before = 0) => Number(text, line) switch
    {
        var count when !double.IsFinite(count) || count < 0 => throw Fault(line, $"Expected a count of evaluations, not '{Excerpt(text)}'."),
        var count when count < before => throw Fault(line, $"The evaluations fall from {Wording.Number(before)} to {Wording.Number(count)} within a run. A header line may be missing."),
        var count => count,
    };

    public static string[] Fields(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static string Excerpt(string text) => text.Length <= 60 ? text : text[..57] + "...";
}
