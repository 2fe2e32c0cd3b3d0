namespace Gomea.Imaging.Dicom;

/// <summary>One attribute as it is stored. Binary values are little endian, whatever the file's byte order.</summary>
/// <param name="Vr">Null where the file does not state it.</param>
internal sealed record DicomElement(uint Code, string? Vr, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>The items, where this is a sequence.</summary>
    public IReadOnlyList<DicomDataSet>? Items { get; init; }

    /// <summary>Encapsulated pixel data: the table of frame offsets, which may be empty, and then each fragment.</summary>
    public IReadOnlyList<ReadOnlyMemory<byte>>? Fragments { get; init; }

    public bool IsPrivate => (Code >> 16 & 1) == 1;

    /// <summary>Whether explicit VR gives this representation a length of 32 bits.</summary>
    public static bool HasLongLength(string vr) =>
        vr is "OB" or "OD" or "OF" or "OL" or "OV" or "OW" or "SQ" or "SV" or "UC" or "UN" or "UR" or "UT" or "UV";

    /// <summary>The bytes in one binary value; 1 for text and plain bytes.</summary>
    public static int WordSize(string? vr) => vr switch
    {
        "US" or "SS" or "OW" or "AT" => 2,
        "UL" or "SL" or "FL" or "OF" or "OL" => 4,
        "FD" or "OD" or "OV" or "SV" or "UV" => 8,
        _ => 1,
    };

    public static ReadOnlyMemory<byte> SwapByteOrder(ReadOnlyMemory<byte> bytes, int wordSize)
    {
        if (wordSize == 1)
        {
            return bytes;
        }

        var swapped = bytes.ToArray();
        for (var at = 0; at + wordSize <= swapped.Length; at += wordSize)
        {
            swapped.AsSpan(at, wordSize).Reverse();
        }

        return swapped;
    }
}
