using System.IO.Compression;
using System.Text;

namespace Gomea.Imaging.Dicom;

/// <summary>Writes DICOM files (PS3.10) in the four uncompressed transfer syntaxes.</summary>
internal sealed class DicomWriter
{
    private static readonly string ImplementationUid = Uids.FromName("Gomea Dashboard");

    private readonly Stream output;
    private readonly bool explicitVr;
    private readonly bool bigEndian;
    private readonly bool undefinedLengths;

    private DicomWriter(Stream output, string transferSyntax, bool undefinedLengths)
    {
        this.output = output;
        this.undefinedLengths = undefinedLengths;
        explicitVr = transferSyntax != Uids.ImplicitLittleEndian;
        bigEndian = transferSyntax == Uids.ExplicitBigEndian;
    }

    /// <summary>Implicit VR is the default, because it can hold attributes whose representation we do not know.</summary>
    /// <param name="undefinedLengths">Whether sequences and items end with a marker in place of stating their length.</param>
    public static byte[] Write(DicomDataSet dataSet, string transferSyntax = Uids.ImplicitLittleEndian, bool undefinedLengths = false)
    {
        using var file = new MemoryStream();
        WriteHeader(file, dataSet, transferSyntax);
        var body = Encode(dataSet, transferSyntax, undefinedLengths);
        if (transferSyntax == Uids.DeflatedLittleEndian)
        {
            using var deflate = new DeflateStream(file, CompressionLevel.Optimal, leaveOpen: true);
            deflate.Write(body);
        }
        else
        {
            file.Write(body);
        }

        return file.ToArray();
    }

    /// <summary>The attributes alone, without the file header.</summary>
    public static byte[] Encode(DicomDataSet dataSet, string transferSyntax, bool undefinedLengths = false)
    {
        using var body = new MemoryStream();
        new DicomWriter(body, transferSyntax, undefinedLengths).WriteElements(dataSet);
        return body.ToArray();
    }

    private static void WriteHeader(Stream file, DicomDataSet dataSet, string transferSyntax)
    {
        var meta = new DicomDataSet()
            .SetBytes(Tags.FileMetaInformationVersion, new byte[] { 0, 1 })
            .Set(Tags.MediaStorageSopClassUid, dataSet.Text(Tags.SopClassUid))
            .Set(Tags.MediaStorageSopInstanceUid, dataSet.Text(Tags.SopInstanceUid))
            .Set(Tags.TransferSyntaxUid, transferSyntax)
            .Set(Tags.ImplementationClassUid, ImplementationUid);
        meta.Set(Tags.FileMetaInformationGroupLength, Encode(meta, Uids.ExplicitLittleEndian).Length);
        file.Write(new byte[128]);
        file.Write("DICM"u8);
        file.Write(Encode(meta, Uids.ExplicitLittleEndian));
    }

    private void WriteElements(DicomDataSet dataSet)
    {
        // The retired lengths of groups would be stale.
        foreach (var element in dataSet.Elements.Where(element => (element.Code & 0xFFFF) != 0 || element.Code >> 16 == 2))
        {
            if (element.Items is { } items)
            {
                WriteSequence(element.Code, items);
            }
            else if (element.Fragments is { } fragments)
            {
                WriteFragments(element.Code, fragments);
            }
            else
            {
                WriteValue(element);
            }
        }
    }

    private void WriteSequence(uint code, IReadOnlyList<DicomDataSet> items)
    {
        WriteHead(code, "SQ", DicomTag.UndefinedLength);
        var sequenceStart = output.Position;
        foreach (var item in items)
        {
            WriteMarker(DicomTag.Item, DicomTag.UndefinedLength);
            var itemStart = output.Position;
            WriteElements(item);
            Close(itemStart, DicomTag.ItemEnd);
        }

        Close(sequenceStart, DicomTag.SequenceEnd);
    }

    private void Close(long start, uint endMarker)
    {
        if (undefinedLengths)
        {
            WriteMarker(endMarker, 0);
            return;
        }

        var end = output.Position;
        output.Position = start - 4;
        WriteWord((uint)(end - start), 4);
        output.Position = end;
    }

    private void WriteFragments(uint code, IReadOnlyList<ReadOnlyMemory<byte>> fragments)
    {
        WriteHead(code, "OB", DicomTag.UndefinedLength);
        foreach (var fragment in fragments)
        {
            WriteMarker(DicomTag.Item, (uint)fragment.Length);
            output.Write(fragment.Span);
        }

        WriteMarker(DicomTag.SequenceEnd, 0);
    }

    private void WriteValue(DicomElement element)
    {
        var padding = element.Bytes.Length % 2;
        var length = element.Bytes.Length + padding;
        var vr = element.Vr is { } known && (length <= ushort.MaxValue || DicomElement.HasLongLength(known)) ? known : "UN";
        WriteHead(element.Code, vr, (uint)length);
        output.Write(DicomElement.SwapByteOrder(element.Bytes, bigEndian ? DicomElement.WordSize(vr) : 1).Span);
        if (padding == 1)
        {
            output.WriteByte(element.Vr is "UI" or "OB" ? (byte)0 : (byte)' ');
        }
    }

    private void WriteHead(uint code, string vr, uint length)
    {
        if (!explicitVr)
        {
            WriteMarker(code, length);
            return;
        }

        WriteTag(code);
        output.Write(Encoding.ASCII.GetBytes(vr));
        if (DicomElement.HasLongLength(vr))
        {
            WriteWord(0, 2);
            WriteWord(length, 4);
        }
        else
        {
            WriteWord(length, 2);
        }
    }

    private void WriteMarker(uint code, uint length)
    {
        WriteTag(code);
        WriteWord(length, 4);
    }

    private void WriteTag(uint code)
    {
        WriteWord(code >> 16, 2);
        WriteWord(code, 2);
    }

    private void WriteWord(uint value, int size)
    {
        for (var index = 0; index < size; index++)
        {
            output.WriteByte((byte)(value >> (8 * (bigEndian ? size - 1 - index : index))));
        }
    }
}
