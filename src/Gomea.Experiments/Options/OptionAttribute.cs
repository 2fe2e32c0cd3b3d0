namespace Gomea.Experiments.Options;

/// <summary>
/// Declares a property of an options record as a key of the experiment file. The key is the property's name in camel
/// case, its default is the property's initial value, and <c>required</c> makes it mandatory.
/// </summary>
/// <param name="help">One line for forms, <c>gomea list</c> and the docs.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string help) : Attribute
{
    public string Help { get; } = help;

    /// <summary>The form's label, where the property's name in words will not do.</summary>
    public string? Label { get; set; }

    /// <summary>The least value of a number, or of each number in a list.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;

    public string? Unit { get; set; }

    /// <summary>The values that a text may have, or the built-in samples that a <see cref="Data.DataReference"/> may name.</summary>
    public string[] Choices { get; set; } = [];

    /// <summary>What leaving the option out means, where it has no fixed default: "from the plan".</summary>
    public string? WhenAbsent { get; set; }

    /// <summary>The file extensions that an upload field offers: ".dcm,.zip".</summary>
    public string? Accept { get; set; }

    /// <summary>Forms show the option only on request.</summary>
    public bool Advanced { get; set; }
}
