using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Gomea.Optimization;

namespace Gomea.Imaging.Dicom;

/// <summary>
/// Reads DICOM files (PS3.5, PS3.10), with or without the file header, in implicit or explicit VR, either byte order, or
/// deflated. Compressed pixel data is kept as its fragments. Values share the memory of the bytes that were read.
/// </summary>
internal sealed class DicomReader
{
    public const int MaxFileBytes = 512 << 20;
    public const int MaxNesting = 16;
    public const int MaxElements = 4_000_000;

    private const int PreambleBytes = 128;
    private const int MaxElementsInOneSet = 20_000;
    private const int MetaGroup = 2;

    private readonly string fileName;
    private ReadOnlyMemory<byte> bytes;
    private int position;
    private int elementCount;
    private bool explicitVr;
    private bool bigEndian;

    private DicomReader(ReadOnlyMemory<byte> bytes, string fileName) => (this.bytes, this.fileName) = (bytes, fileName);

    /// <summary>Whether a file that starts with these bytes (132 are enough) looks like DICOM.</summary>
    public static bool IsDicom(ReadOnlySpan<byte> start) =>
        HasPreamble(start) || start.StartsWith("DICM"u8) || start is [2 or 8, 0, _, 0, _, _, _, _, ..] or [0, 8, 0, _, >= (byte)'A', >= (byte)'A', _, _, ..];

    /// <summary>Reads a file, which messages call by its name without the folder.</summary>
    public static DicomDataSet Read(string path)
    {
        var name = Path.GetFileName(path);
        try
        {
            return new FileInfo(path).Length > MaxFileBytes ? throw TooLarge(name) : Read(File.ReadAllBytes(path), name);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{name}: the file cannot be read. {exception.Message}", exception);
        }
    }

    public static DicomDataSet Read(ReadOnlyMemory<byte> bytes, string fileName) =>
        bytes.Length > MaxFileBytes ? throw TooLarge(fileName)
        : IsDicom(bytes.Span) ? new DicomReader(bytes, fileName).ReadFile()
        : throw new InputException($"{fileName}: this is not a DICOM file.");

    private static bool HasPreamble(ReadOnlySpan<byte> start) => start.Length >= PreambleBytes && start[PreambleBytes..].StartsWith("DICM"u8);

    private static InputException TooLarge(string fileName) => new($"{fileName}: a DICOM file may hold at most {MaxFileBytes >> 20} MB.");

    private DicomDataSet ReadFile()
    {
        position = HasPreamble(bytes.Span) ? PreambleBytes + 4 : bytes.Span.StartsWith("DICM"u8) ? 4 : 0;
        var meta = new DicomDataSet(fileName);
        explicitVr = VrAt(position + 4) is not null;
        while (bytes.Length - position >= 8 && BinaryPrimitives.ReadUInt16LittleEndian(bytes.Span[position..]) == MetaGroup)
        {
            Add(meta, ReadElement(ReadTag(), bytes.Length, meta.Encoding, 0));
        }

        var syntax = meta.Text(Tags.TransferSyntaxUid);
        if (syntax == Uids.DeflatedLittleEndian)
        {
            (bytes, position) = (Inflate(), 0);
        }

        // Some writers declare one kind of VR and use the other, so the first attribute decides.
        explicitVr = VrAt(position + 4) is not null;
        bigEndian = syntax == Uids.ExplicitBigEndian || (syntax is null && explicitVr && bytes.Span[position] == 0);
        syntax ??= bigEndian ? Uids.ExplicitBigEndian : explicitVr ? Uids.ExplicitLittleEndian : Uids.ImplicitLittleEndian;
        var dataSet = new DicomDataSet(fileName) { TransferSyntax = syntax, Encoding = Encoding.Latin1 };
        ReadElements(dataSet, bytes.Length, delimited: false, 0);
        return dataSet.Count > 0 ? dataSet : throw Damaged("it holds no attributes");
    }

    private void ReadElements(DicomDataSet dataSet, int end, bool delimited, int depth)
    {
        while (delimited || position < end)
        {
            if (depth == 0 && !bytes.Span[position..].ContainsAnyExcept((byte)0))
            {
                return;
            }

            Require(8, end);
            var code = ReadTag();
            if (code == DicomTag.ItemEnd && depth > 0)
            {
                position += 4;
                if (delimited)
                {
                    return;
                }

                continue;
            }

            Add(dataSet, ReadElement(code, end, dataSet.Encoding, depth));
            if (code == Tags.SpecificCharacterSet.Code)
            {
                dataSet.Encoding = CharacterSets.Named(dataSet.Text(Tags.SpecificCharacterSet));
            }
        }
    }

    private void Add(DicomDataSet dataSet, DicomElement element)
    {
        if (dataSet.Set(element).Count > MaxElementsInOneSet)
        {
            throw Damaged($"one data set holds over {MaxElementsInOneSet} attributes");
        }
    }

    private DicomElement ReadElement(uint code, int end, Encoding encoding, int depth)
    {
        CountElement();
        if (code >> 16 == 0xFFFE)
        {
            throw Damaged("a sequence's marker stands where an attribute should");
        }

        var (vr, length) = ReadVrAndLength(code, end);
        if (code == Tags.PixelData.Code && length == DicomTag.UndefinedLength)
        {
            return new DicomElement(code, vr, default) { Fragments = ReadFragments(end) };
        }

        if (vr == "SQ" || length == DicomTag.UndefinedLength || (vr is null && code != Tags.PixelData.Code && StartsWithItem(length, end)))
        {
            // A sequence of unknown VR is implicit and little endian inside (PS3.5 6.2.2).
            var outside = (explicitVr, bigEndian);
            (explicitVr, bigEndian) = vr is null ? (false, false) : outside;
            var items = ReadItems(length, end, encoding, depth + 1);
            (explicitVr, bigEndian) = outside;
            return new DicomElement(code, "SQ", default) { Items = items };
        }

        var value = Take(length, end);
        return new DicomElement(code, vr, bigEndian ? DicomElement.SwapByteOrder(value, DicomElement.WordSize(vr)) : value);
    }

    private (string? Vr, uint Length) ReadVrAndLength(uint code, int end)
    {
        if (!explicitVr)
        {
            return (null, ReadUInt32());
        }

        var vr = VrAt(position) ?? throw Damaged($"attribute {DicomTag.Format(code)} has no value representation");
        position += 2;
        var shortLength = ReadUInt16();
        if (!DicomElement.HasLongLength(vr))
        {
            return (vr, shortLength);
        }

        Require(4, end);
        return (vr == "UN" ? null : vr, ReadUInt32());
    }

    private List<DicomDataSet> ReadItems(uint length, int outerEnd, Encoding encoding, int depth)
    {
        if (depth > MaxNesting)
        {
            throw Damaged($"sequences are nested more than {MaxNesting} deep");
        }

        var delimited = length == DicomTag.UndefinedLength;
        var end = delimited ? outerEnd : Require(length, outerEnd);
        var items = new List<DicomDataSet>();
        while ((delimited || position < end) && ReadItemLength(end) is { } itemLength)
        {
            var item = new DicomDataSet(fileName) { Encoding = encoding };
            var itemDelimited = itemLength == DicomTag.UndefinedLength;
            ReadElements(item, itemDelimited ? end : Require(itemLength, end), itemDelimited, depth);
            items.Add(item);
        }

        return delimited || position == end ? items : throw Damaged("a sequence ends before its stated length");
    }

    private List<ReadOnlyMemory<byte>> ReadFragments(int end)
    {
        var fragments = new List<ReadOnlyMemory<byte>>();
        while (ReadItemLength(end) is { } length)
        {
            fragments.Add(Take(length, end));
        }

        return fragments;
    }

    // Null at the end of the sequence.
    private uint? ReadItemLength(int end)
    {
        CountElement();
        Require(8, end);
        var (code, length) = (ReadTag(), ReadUInt32());
        return code == DicomTag.Item ? length : code == DicomTag.SequenceEnd ? null : throw Damaged("a sequence holds something that is not an item");
    }

    private bool StartsWithItem(uint length, int end) => length >= 8 && bytes.Span[position..end] is [0xFE, 0xFF, 0x00, 0xE0, ..];

    private string? VrAt(int at)
    {
        if (at + 2 > bytes.Length)
        {
            return null;
        }

        var letters = bytes.Span.Slice(at, 2);
        return letters.ContainsAnyExceptInRange((byte)'A', (byte)'Z') ? null : string.Intern(Encoding.ASCII.GetString(letters));
    }

    private ReadOnlyMemory<byte> Inflate()
    {
        using var input = new DeflateStream(new MemoryStream(bytes[position..].ToArray()), CompressionMode.Decompress);
        using var output = new MemoryStream();
        var buffer = new byte[1 << 16];
        try
        {
            for (var read = input.Read(buffer); read > 0; read = input.Read(buffer))
            {
                output.Write(buffer, 0, output.Length + read <= MaxFileBytes ? read : throw TooLarge(fileName));
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged("its compressed data cannot be unpacked");
        }

        return output.GetBuffer().AsMemory(0, (int)output.Length);
    }

    private ReadOnlyMemory<byte> Take(uint length, int end)
    {
        var start = position;
        position = Require(length, end);
        return bytes[start..position];
    }

    // The position after so many more bytes.
    private int Require(uint length, int end) => position + length <= end
        ? position + (int)length
        : throw Damaged(end == bytes.Length ? "it is cut short" : "a value runs past the end of its sequence");

    private uint ReadTag() => (uint)ReadUInt16() << 16 | ReadUInt16();

    private ushort ReadUInt16()
    {
        var value = Take(2, bytes.Length).Span;
        return bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(value) : BinaryPrimitives.ReadUInt16LittleEndian(value);
    }

    private uint ReadUInt32()
    {
        var value = Take(4, bytes.Length).Span;
        return bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(value) : BinaryPrimitives.ReadUInt32LittleEndian(value);
    }

    private void CountElement()
    {
        if (++elementCount > MaxElements)
        {
            throw Damaged($"it holds over {MaxElements} attributes");
        }
    }

    private InputException Damaged(string cause) => new($"{fileName}: the DICOM file is damaged at byte {position}: {cause}.");
}
