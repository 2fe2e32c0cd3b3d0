using Gomea.Imaging;

namespace Gomea.Registration.Phantom;

/// <summary>The places of the organs in every list of two.</summary>
internal static class Organs
{
    public const int Bladder = 0;
    public const int Uterus = 1;

    public static IReadOnlyList<string> Names { get; } = ["bladder", "vagina-uterus"];
}

/// <summary>The ten parameters of Hoogenboom's table 2.1, in its order and units.</summary>
internal sealed record PhantomParameters(double[] Values)
{
    public static IReadOnlyList<(string Key, string Name, string Unit, double Low, double High)> Table { get; } =
    [
        ("vaginaElasticityMPa", "Vagina elasticity", "N/mm²", 0.001, 15),
        ("forceLeftKN", "Force to the left", "kN", -1, 1),
        ("forceBackKN", "Force to the back", "kN", -1, 1),
        ("forceHeadKN", "Force to the head", "kN", -1, 1),
        .. Enumerable.Range(1, 4).Select(place => ($"padding{place}Mm", $"Padding {place}", "mm", 0.0, 40.0)),
        ("bladderElasticityMPa", "Bladder elasticity", "N/mm²", 0.05, 11.5),
        ("bladderFillingCc", "Bladder filling", "cc", 0, 600),
    ];

    public double UterusModulus => Values[0];

    public Vector3D ForceN => 1000 * Vector3D.From(Values.AsSpan(1));

    public double BladderModulus => Values[8];

    public double FillingCc => Values[9];

    /// <summary>The padding at a share of the vagina's length. The four lie at the middles of its quarters, and the last fades out over one more.</summary>
    public double PaddingMm(double share) => Math.Max(0, 4 * share - 0.5) is var place && place < 4
        ? double.Lerp(Values[4 + (int)place], place < 3 ? Values[5 + (int)place] : 0, place % 1)
        : 0;
}
