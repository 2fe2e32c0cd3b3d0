using System.Globalization;
using System.Text;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>The named fields of a MetaImage or NRRD header.</summary>
internal sealed class TextHeader
{
    private static readonly char[] Separators = [' ', '\t', '\r', '\n', ','];

    private readonly Dictionary<string, string> fields = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The next line without its ending, or null at the end. The stream is left at the byte after it.</summary>
    public static string? ReadLine(Stream stream)
    {
        var bytes = new List<byte>();
        int next;
        while ((next = stream.ReadByte()) is not ('\n' or -1) && bytes.Count <= ImageLimits.MaxHeaderBytes)
        {
            bytes.Add((byte)next);
        }

        if (stream.Position > ImageLimits.MaxHeaderBytes)
        {
            throw new InputException($"the header is longer than the limit of {ImageLimits.MaxHeaderBytes >> 20} MiB.");
        }

        return next < 0 && bytes.Count == 0 ? null : Encoding.UTF8.GetString([.. bytes]).Trim('\uFEFF', '\r', ' ', '\t');
    }

    /// <summary>Reads voxel values that are written out as text.</summary>
    public static void ReadValues(Stream stream, Span<float> values)
    {
        Span<byte> word = stackalloc byte[64];
        for (var i = 0; i < values.Length; i++)
        {
            var length = 0;
            for (int next; length < word.Length && (next = stream.ReadByte()) >= 0;)
            {
                if (!Separators.Contains((char)next))
                {
                    word[length++] = (byte)next;
                }
                else if (length > 0)
                {
                    break;
                }
            }

            if (length == word.Length || !float.TryParse(word[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out values[i]))
            {
                throw new InputException($"voxel value {i + 1} of {values.Length} is {(length == 0 ? "missing" : "not a number")}.");
            }
        }
    }

    public static double[] ParseNumbers(string key, string text) =>
    [
        .. text.Split(Separators, StringSplitOptions.RemoveEmptyEntries).Select(word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw new InputException($"the header's '{key}' holds '{Excerpt.Of(word)}', which is not a number.")),
    ];

    public void Add(string key, string value) => fields[key.Trim()] = value.Trim();

    public string? Find(string key) => fields.GetValueOrDefault(key);

    public string Require(string key) => Find(key) ?? throw new InputException($"the header has no '{key}'.");

    /// <summary>The numbers under the first of these keys that is present.</summary>
    public double[]? Numbers(int count, params string[] keys)
    {
        if (keys.FirstOrDefault(fields.ContainsKey) is not { } key)
        {
            return null;
        }

        var numbers = ParseNumbers(key, fields[key]);
        return numbers.Length == count
            ? numbers
            : throw new InputException($"the header's '{key}' needs {count} numbers and has {numbers.Length}.");
    }

    public long[] Integers(int count, string key)
    {
        Require(key);
        return Array.ConvertAll(Numbers(count, key)!, number => double.IsInteger(number) && Math.Abs(number) < 1e15
            ? (long)number
            : throw new InputException($"the header's '{key}' is not a whole number of a sensible size."));
    }

    public long Integer(string key, long fallback) => Find(key) is null ? fallback : Integers(1, key)[0];
}
