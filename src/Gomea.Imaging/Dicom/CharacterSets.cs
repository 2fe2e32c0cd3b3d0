using System.Text;

namespace Gomea.Imaging.Dicom;

/// <summary>The encodings that SpecificCharacterSet names (PS3.3 C.12.1.1.2).</summary>
internal static class CharacterSets
{
    /// <summary>Latin-1 stands in for the default repertoire, and for sets that switch by escape sequences.</summary>
    public static Encoding Named(string? name) => name?.Split('\\')[0].Replace("ISO 2022 IR", "ISO_IR", StringComparison.Ordinal).Trim() switch
    {
        "ISO_IR 192" => Encoding.UTF8,
        "ISO_IR 101" => CodePage(28592),
        "ISO_IR 109" => CodePage(28593),
        "ISO_IR 110" => CodePage(28594),
        "ISO_IR 144" => CodePage(28595),
        "ISO_IR 127" => CodePage(28596),
        "ISO_IR 126" => CodePage(28597),
        "ISO_IR 138" => CodePage(28598),
        "ISO_IR 148" => CodePage(28599),
        "ISO_IR 203" => CodePage(28605),
        "ISO_IR 166" => CodePage(874),
        "ISO_IR 13" => CodePage(932),
        "GBK" => CodePage(936),
        "GB18030" => CodePage(54936),
        _ => Encoding.Latin1,
    };

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.Latin1;
}
