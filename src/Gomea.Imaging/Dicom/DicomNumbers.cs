using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace Gomea.Imaging.Dicom;

/// <summary>Numbers to and from the bytes of an attribute.</summary>
internal static class DicomNumbers
{
    private const int LongestDecimal = 16;

    /// <summary>Null if a value is not a finite number.</summary>
    public static double[]? Decode(ReadOnlySpan<byte> bytes, string vr)
    {
        var numbers = vr switch
        {
            "US" or "OW" => Widen<ushort>(bytes),
            "SS" => Widen<short>(bytes),
            "UL" or "OL" => Widen<uint>(bytes),
            "SL" => Widen<int>(bytes),
            "FL" or "OF" => Widen<float>(bytes),
            "FD" or "OD" => Widen<double>(bytes),
            _ => ParseDecimals(bytes.Trim(" \0"u8)),
        };
        return numbers is not null && Array.TrueForAll(numbers, double.IsFinite) ? numbers : null;
    }

    public static byte[] Encode(ReadOnlySpan<double> numbers, string vr) => vr switch
    {
        "US" or "AT" => Narrow<ushort>(numbers),
        "SS" => Narrow<short>(numbers),
        "UL" => Narrow<uint>(numbers),
        "SL" => Narrow<int>(numbers),
        "FL" => Narrow<float>(numbers),
        "FD" => Narrow<double>(numbers),
        _ => Encoding.ASCII.GetBytes(string.Join('\\', numbers.ToArray().Select(FormatDecimal))),
    };

    // As many digits as fit a decimal string.
    private static string FormatDecimal(double number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        for (var digits = 15; text.Length > LongestDecimal; digits--)
        {
            text = number.ToString($"G{digits}", CultureInfo.InvariantCulture);
        }

        return text;
    }

    private static double[]? ParseDecimals(ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty)
        {
            return [];
        }

        var numbers = new List<double>();
        foreach (var range in text.Split((byte)'\\'))
        {
            if (!double.TryParse(text[range], NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            {
                return null;
            }

            numbers.Add(number);
        }

        return [.. numbers];
    }

    private static double[]? Widen<T>(ReadOnlySpan<byte> bytes)
        where T : struct, System.Numerics.INumber<T>
    {
        var values = MemoryMarshal.Cast<byte, T>(bytes);
        return MemoryMarshal.AsBytes(values).Length == bytes.Length ? Array.ConvertAll(values.ToArray(), double.CreateChecked) : null;
    }

    private static byte[] Narrow<T>(ReadOnlySpan<double> numbers)
        where T : struct, System.Numerics.INumber<T> =>
        MemoryMarshal.AsBytes(Array.ConvertAll(numbers.ToArray(), T.CreateChecked).AsSpan()).ToArray();
}
