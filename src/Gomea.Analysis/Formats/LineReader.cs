using System.Text;

namespace Gomea.Analysis.Formats;

/// <summary>As <see cref="TextReader.ReadLine"/>, but gives up on a long line instead of holding gigabytes that a small archive unpacked to.</summary>
internal sealed class LineReader(TextReader reader, int mostLetters)
{
    private readonly char[] buffer = new char[1 << 12];
    private readonly StringBuilder begun = new();
    private int start;
    private int end;
    private bool followsReturn;

    /// <summary>Whether the last line was given up, and came back empty.</summary>
    public bool IsTooLong { get; private set; }

    /// <summary>Null at the end.</summary>
    public string? Next()
    {
        begun.Clear();
        while (start < end || Fill())
        {
            start += followsReturn && buffer[start] == '\n' ? 1 : 0;
            var rest = buffer.AsSpan(start..end);
            var length = rest.IndexOfAny('\r', '\n');
            var part = length < 0 ? rest : rest[..length];
            (start, followsReturn) = length < 0 ? (end, false) : (start + length + 1, rest[length] == '\r');
            IsTooLong = begun.Length + part.Length > mostLetters;
            if (IsTooLong || length >= 0)
            {
                return IsTooLong ? "" : begun.Length == 0 ? part.ToString() : begun.Append(part).ToString();
            }

            begun.Append(part);
        }

        return begun.Length > 0 ? begun.ToString() : null;
    }

    private bool Fill()
    {
        (start, end) = (0, reader.Read(buffer));
        return end > 0;
    }
}
