using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace Gomea.Imaging.Dicom;

/// <summary>The standard's identifiers that we use, and new ones under the UUID root 2.25 (PS3.5 B.2).</summary>
internal static class Uids
{
    public const string ImplicitLittleEndian = "1.2.840.10008.1.2";
    public const string ExplicitLittleEndian = "1.2.840.10008.1.2.1";
    public const string DeflatedLittleEndian = "1.2.840.10008.1.2.1.99";
    public const string ExplicitBigEndian = "1.2.840.10008.1.2.2";

    public const string RtDose = "1.2.840.10008.5.1.4.1.1.481.2";
    public const string RtStructureSet = "1.2.840.10008.5.1.4.1.1.481.3";
    public const string RtPlan = "1.2.840.10008.5.1.4.1.1.481.5";

    public static string New() => FromUuid(Guid.NewGuid().ToByteArray(bigEndian: true));

    /// <summary>The same identifier for the same name.</summary>
    public static string FromName(string name) => FromUuid(SHA256.HashData(Encoding.UTF8.GetBytes(name)).AsSpan(0, 16));

    /// <summary>False for the blanks and words that anonymisers leave in place of an identifier.</summary>
    public static bool IsValid(string? uid) => uid is { Length: > 2 } && uid.Contains('.', StringComparison.Ordinal) && uid.All(c => c == '.' || char.IsAsciiDigit(c));

    private static string FromUuid(ReadOnlySpan<byte> uuid) =>
        "2.25." + new BigInteger(uuid, isUnsigned: true, isBigEndian: true).ToString(CultureInfo.InvariantCulture);
}
