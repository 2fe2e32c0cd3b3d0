using Gomea.Optimization;

namespace Gomea.Imaging.DicomImages;

/// <summary>Grey lossless JPEG (ITU-T T.81 annex H), in which many archives store CT and MR.</summary>
internal sealed class LosslessJpegDecoder
{
    private const int MaxCodeBits = 16;

    private readonly byte[] data;

    /// <summary>For each table: the number of codes of each length, and then their symbols.</summary>
    private readonly Dictionary<int, byte[]> tables = [];

    private int position = 2;
    private int bitsLeft;
    private int currentByte;
    private int precision;
    private int restartInterval;

    private LosslessJpegDecoder(byte[] data) => this.data = data;

    /// <summary>Little-endian samples of one or two bytes.</summary>
    public static byte[] Decode(byte[] data, int columns, int rows, int sampleBytes)
    {
        var decoder = sampleBytes <= 2 ? new LosslessJpegDecoder(data) : throw Damaged();
        if (decoder.ReadUntilScan(columns, rows) is not [1, _, var selector, var predictor and >= 1 and <= 7, _, var shift]
            || !decoder.tables.TryGetValue(selector >> 4, out var table) || shift >= decoder.precision || decoder.restartInterval % columns != 0)
        {
            throw Damaged();
        }

        var samples = decoder.ReadScan(table, predictor, 1 << (decoder.precision - shift - 1), columns, rows);
        var bytes = new byte[samples.Length * sampleBytes];
        for (var i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(samples[i / sampleBytes] << shift >> (8 * (i % sampleBytes)));
        }

        return bytes;
    }

    private static InputException Damaged() => new("the lossless JPEG pixel data are damaged or cut short.");

    // Table H.1.
    private static int Predict(int predictor, int left, int above, int diagonal) => predictor switch
    {
        1 => left,
        2 => above,
        3 => diagonal,
        4 => left + above - diagonal,
        5 => left + ((above - diagonal) >> 1),
        6 => above + ((left - diagonal) >> 1),
        _ => (left + above) >> 1,
    };

    /// <summary>Reads the segments before the coded samples, and gives the scan's header.</summary>
    private ReadOnlySpan<byte> ReadUntilScan(int columns, int rows)
    {
        while (true)
        {
            var marker = NextMarker();
            var length = (NextByte() << 8 | NextByte()) - 2;
            var segment = length >= 0 && length <= data.Length - position ? data.AsSpan(position, length) : throw Damaged();
            position += length;
            switch (marker, length)
            {
                case (0xC3, 9) when (segment[1] << 8 | segment[2], segment[3] << 8 | segment[4]) == (rows, columns) && segment[0] <= 16:
                    precision = segment[0];
                    break;
                case (0xC4, _):
                    ReadTables(segment);
                    break;
                case (0xDD, 2):
                    restartInterval = segment[0] << 8 | segment[1];
                    break;
                case (0xDA, _):
                    return segment;
            }
        }
    }

    private void ReadTables(ReadOnlySpan<byte> segment)
    {
        while (segment.Length > MaxCodeBits)
        {
            var length = MaxCodeBits + segment.Slice(1, MaxCodeBits).ToArray().Sum(count => count);
            tables[segment[0]] = length < segment.Length ? segment.Slice(1, length).ToArray() : throw Damaged();
            segment = segment[(1 + length)..];
        }
    }

    private ushort[] ReadScan(byte[] table, int predictor, int firstPrediction, int columns, int rows)
    {
        var samples = new ushort[columns * rows];
        for (var (start, firstRow) = (0, true); start < samples.Length; (start, firstRow) = (start + columns, false))
        {
            if (start > 0 && restartInterval > 0 && start % restartInterval == 0)
            {
                (bitsLeft, firstRow) = NextMarker() is >= 0xD0 and <= 0xD7 ? (0, true) : throw Damaged();
            }

            samples[start] = (ushort)((firstRow ? firstPrediction : samples[start - columns]) + ReadDifference(table));
            for (var at = start + 1; at < start + columns; at++)
            {
                var prediction = firstRow ? samples[at - 1] : Predict(predictor, samples[at - 1], samples[at - columns], samples[at - columns - 1]);
                samples[at] = (ushort)(prediction + ReadDifference(table));
            }
        }

        return samples;
    }

    private int ReadDifference(byte[] table)
    {
        var size = ReadSymbol(table);
        if (size is 0 or >= 16)
        {
            return size == 0 ? 0 : size == 16 ? 1 << 15 : throw Damaged();
        }

        var bits = 0;
        for (var i = 0; i < size; i++)
        {
            bits = bits << 1 | NextBit();
        }

        return bits >> (size - 1) == 1 ? bits : bits - (1 << size) + 1;
    }

    /// <summary>Huffman codes of one length are consecutive numbers, so a code is known by its rank among them.</summary>
    private int ReadSymbol(byte[] table)
    {
        for (var (length, rank, shorter) = (0, 0, 0); length < MaxCodeBits; length++)
        {
            rank = rank << 1 | NextBit();
            if (rank < table[length])
            {
                return table[MaxCodeBits + shorter + rank];
            }

            rank -= table[length];
            shorter += table[length];
        }

        throw Damaged();
    }

    private int NextBit()
    {
        if (bitsLeft == 0)
        {
            (currentByte, bitsLeft) = (NextByte(), 8);
            if (currentByte == 0xFF && NextByte() != 0)
            {
                throw Damaged();
            }
        }

        return currentByte >> --bitsLeft & 1;
    }

    private int NextMarker()
    {
        var marker = NextByte() == 0xFF ? NextByte() : throw Damaged();
        while (marker == 0xFF)
        {
            marker = NextByte();
        }

        return marker;
    }

    private int NextByte() => position < data.Length ? data[position++] : throw Damaged();
}
