using Gomea.Experiments.Options;

namespace Gomea.Experiments.Catalog;

/// <summary>A problem or an algorithm that an experiment can name.</summary>
internal abstract class CatalogEntry
{
    /// <summary>The name in an experiment file.</summary>
    public abstract string Name { get; }

    public abstract string Title { get; }

    /// <summary>One sentence.</summary>
    public abstract string Summary { get; }

    /// <summary>The heading under which lists show the entry.</summary>
    public abstract string Category { get; }

    /// <summary>Whether the problem has, or the algorithm takes, several objectives.</summary>
    public abstract bool IsMultiObjective { get; }

    public IReadOnlyList<OptionDescriptor> Options => field ??= OptionRecord.Describe(CreateOptions());

    /// <summary>A new options record that holds the defaults.</summary>
    internal abstract object CreateOptions();
}
