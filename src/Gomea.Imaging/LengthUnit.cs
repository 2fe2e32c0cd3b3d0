namespace Gomea.Imaging;

internal static class LengthUnit
{
    /// <summary>The millimetres in a unit, or null if it is not known. No unit means millimetres.</summary>
    public static double? InMm(string unit) => unit.ToLowerInvariant() switch
    {
        "" or "mm" or "millimeter" or "millimeters" or "millimetre" or "millimetres" => 1,
        "cm" => 10,
        "m" => 1000,
        "um" or "µm" or "μm" or "micron" or "microns" => 0.001,
        _ => null,
    };
}
