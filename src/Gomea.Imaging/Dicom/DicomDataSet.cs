using System.Globalization;
using System.Text;
using Gomea.Optimization;

namespace Gomea.Imaging.Dicom;

/// <summary>
/// The attributes of a DICOM file, or of one item of a sequence. An absent and an empty attribute read alike; one that
/// cannot be read throws an <see cref="InputException"/> that names the file and the attribute.
/// </summary>
internal sealed class DicomDataSet(string fileName = "")
{
    private readonly SortedList<uint, DicomElement> elements = [];

    /// <summary>The name that messages give the file.</summary>
    public string FileName { get; } = fileName;

    /// <summary>How the file was encoded.</summary>
    public string TransferSyntax { get; init; } = Uids.ExplicitLittleEndian;

    /// <summary>The encoding of text. Items inherit it from the data set that they are read with.</summary>
    public Encoding Encoding { get; set; } = Encoding.UTF8;

    /// <summary>The attributes in order of their tags.</summary>
    public IEnumerable<DicomElement> Elements => elements.Values;

    public int Count => elements.Count;

    public DicomElement? Find(DicomTag tag) => elements.GetValueOrDefault(tag.Code);

    public bool Contains(DicomTag tag) => elements.ContainsKey(tag.Code);

    /// <summary>The whole value without its padding. Backslashes separate several values.</summary>
    public string? Text(DicomTag tag) =>
        Find(tag) is { } element && Encoding.GetString(element.Bytes.Span).Trim(' ', '\0') is { Length: > 0 } text ? text : null;

    /// <summary>The values of a decimal, integer or binary attribute. All are finite.</summary>
    public double[] Numbers(DicomTag tag)
    {
        if (Find(tag) is not { } element)
        {
            return [];
        }

        return DicomNumbers.Decode(element.Bytes.Span, element.Vr ?? tag.Vr) ?? throw Error($"{tag} holds something that is not a number");
    }

    public double? Number(DicomTag tag) => Numbers(tag) is [var first, ..] ? first : null;

    public int? Integer(DicomTag tag) => Number(tag) switch
    {
        null => null,
        { } number when double.IsInteger(number) && Math.Abs(number) <= int.MaxValue => (int)number,
        _ => throw Error($"{tag} is not a whole number"),
    };

    public double RequiredNumber(DicomTag tag) => Number(tag) ?? throw Error($"{tag} is missing");

    public int RequiredInteger(DicomTag tag) => Integer(tag) ?? throw Error($"{tag} is missing");

    /// <summary>Exactly <paramref name="count"/> numbers.</summary>
    public double[] RequiredNumbers(DicomTag tag, int count) => Numbers(tag) switch
    {
        [] => throw Error($"{tag} is missing"),
        var numbers when numbers.Length != count => throw Error($"{tag} holds {numbers.Length} numbers and not {count}"),
        var numbers => numbers,
    };

    /// <summary>Null also for what is no date, such as an anonymiser's "UNKNOWN".</summary>
    public DateOnly? Date(DicomTag tag) =>
        DateOnly.TryParseExact(Text(tag), ["yyyyMMdd", "yyyy.MM.dd"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    /// <summary>The items of a sequence.</summary>
    public IReadOnlyList<DicomDataSet> Items(DicomTag tag) => Find(tag) switch
    {
        { Items: { } items } => items,
        null or { Bytes.IsEmpty: true } => [],
        _ => throw Error($"{tag} is not a sequence"),
    };

    public DicomDataSet? FirstItem(DicomTag tag) => Items(tag) is [var first, ..] ? first : null;

    /// <summary>An error that names the file. The cause has no full stop.</summary>
    public InputException Error(string cause) => new($"{FileName}: {cause}.");

    public DicomDataSet Set(DicomElement element)
    {
        elements[element.Code] = element;
        return this;
    }

    public DicomDataSet Set(DicomTag tag, string? text) => Set(new DicomElement(tag.Code, tag.Vr, Encoding.GetBytes(text ?? "")));

    public DicomDataSet Set(DicomTag tag, params ReadOnlySpan<double> numbers) =>
        Set(new DicomElement(tag.Code, tag.Vr, DicomNumbers.Encode(numbers, tag.Vr)));

    public DicomDataSet SetBytes(DicomTag tag, ReadOnlyMemory<byte> bytes) => Set(new DicomElement(tag.Code, tag.Vr, bytes));

    public DicomDataSet SetItems(DicomTag tag, params IEnumerable<DicomDataSet> items) =>
        Set(new DicomElement(tag.Code, "SQ", default) { Items = [.. items] });

    public DicomDataSet Remove(params ReadOnlySpan<DicomTag> tags)
    {
        foreach (var tag in tags)
        {
            elements.Remove(tag.Code);
        }

        return this;
    }

    /// <summary>A deep copy that leaves out every vendor's private attributes.</summary>
    public DicomDataSet WithoutPrivateElements()
    {
        var copy = new DicomDataSet(FileName) { TransferSyntax = TransferSyntax, Encoding = Encoding };
        foreach (var element in Elements.Where(element => !element.IsPrivate))
        {
            copy.Set(element with { Items = element.Items?.Select(item => item.WithoutPrivateElements()).ToArray() });
        }

        return copy;
    }
}
