using System.Reflection;
using System.Text.Json.Nodes;

namespace Gomea.Experiments.Options;

public enum OptionKind
{
    WholeNumber,
    Number,
    Switch,
    Text,
    Choice,

    /// <summary>Input data: a path, an upload's id or a sample's name.</summary>
    Data,

    /// <summary><c>[low, high]</c>.</summary>
    Range,
    List,

    /// <summary>An object whose keys the user chooses.</summary>
    Map,

    /// <summary>An object with options of its own.</summary>
    Group,
}

/// <summary>One key of the experiment file. Forms, validation, the schema and the docs all read this.</summary>
public sealed record OptionDescriptor
{
    public required string Key { get; init; }

    public required string Label { get; init; }

    public required string Help { get; init; }

    public required OptionKind Kind { get; init; }

    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    public string? Unit { get; init; }

    /// <summary>The values of a choice, or the samples that can stand for data.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The default as JSON, or null where it is not fixed. Clone it before adding it to another node.</summary>
    public JsonNode? Default { get; init; }

    /// <summary>The default in words, for a placeholder or a table.</summary>
    public string DefaultText { get; init; } = "";

    public string? Accept { get; init; }

    public bool IsRequired { get; init; }

    public bool IsAdvanced { get; init; }

    /// <summary>What a list or a map holds.</summary>
    public OptionDescriptor? Item { get; init; }

    /// <summary>The options of a group.</summary>
    public IReadOnlyList<OptionDescriptor> Fields { get; init; } = [];

    /// <summary>Whether a list of values in place of one gives a run for each. Only a problem's or an algorithm's own keys sweep.</summary>
    public bool CanSweep => Kind is not (OptionKind.Range or OptionKind.List or OptionKind.Map or OptionKind.Group);

    internal Type ValueType { get; init; } = typeof(object);

    internal PropertyInfo? Property { get; init; }
}
