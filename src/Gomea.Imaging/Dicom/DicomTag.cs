namespace Gomea.Imaging.Dicom;

/// <summary>An attribute of the standard, with the value representation to assume where a file states none.</summary>
/// <param name="Code">The group in the high half and the element in the low half.</param>
internal readonly record struct DicomTag(uint Code, string Vr, string Name)
{
    public const uint Item = 0xFFFE_E000;
    public const uint ItemEnd = 0xFFFE_E00D;
    public const uint SequenceEnd = 0xFFFE_E0DD;
    public const uint UndefinedLength = uint.MaxValue;

    public static string Format(uint code) => $"({code >> 16:X4},{code & 0xFFFF:X4})";

    public override string ToString() => $"{Name} {Format(Code)}";
}
