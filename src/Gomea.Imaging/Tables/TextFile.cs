using System.Text;
using System.Text.Unicode;
using Gomea.Optimization;

namespace Gomea.Imaging.Tables;

internal static class TextFile
{
    public const int MaxBytes = 32 << 20;

    /// <summary>The text in UTF-8, in UTF-16 or UTF-32 as marked, in unmarked UTF-16, or else in Latin-1.</summary>
    public static string Read(string path)
    {
        var bytes = new FileInfo(path).Length <= MaxBytes
            ? File.ReadAllBytes(path)
            : throw new InputException($"a text file may hold at most {MaxBytes >> 20} MiB.");
        var unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\0', '\u001A');
        return text.Contains('\0') ? throw new InputException("this is not a text file. Save a spreadsheet as CSV.") : text.ReplaceLineEndings("\n");
    }
}
