namespace Gomea.Dashboard.Components.Domains.Registration;

/// <summary>A slider's state.</summary>
/// <param name="valueAt">The value at a share of the way from left to right.</param>
internal sealed class Dial(string label, int start, Func<double, double> valueAt, Func<double, string> describe)
{
    public const int Steps = 200;

    public string Label => label;

    /// <summary>Its key in the address.</summary>
    public string Key => label.ToLowerInvariant();

    public int Place { get => Moved ?? start; set => Moved = value == start ? null : Math.Clamp(value, 0, Steps); }

    /// <summary>Null while it stands where it started.</summary>
    public int? Moved { get; private set; }

    public double Value => valueAt((double)Place / Steps);

    public string Text => describe(Value);

    public static Dial Zoom() => new("Zoom", 0, share => Math.Pow(8, share), factor => FormattableString.Invariant($"{factor:0.#}×"));
}
