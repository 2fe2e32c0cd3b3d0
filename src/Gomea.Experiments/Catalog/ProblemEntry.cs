using System.Text.Json.Nodes;

namespace Gomea.Experiments.Catalog;

internal abstract class ProblemEntry : CatalogEntry
{
    /// <summary>Whether the options decide the number of objectives, so that <see cref="CatalogEntry.IsMultiObjective"/> only tells the default.</summary>
    public virtual bool HasAnyNumberOfObjectives => false;

    /// <summary>Whether evaluations take so long that several objectives get a surrogate algorithm by default.</summary>
    public virtual bool IsExpensive => false;

    public abstract ProblemSetup Open(object options);

    /// <summary>
    /// For <c>gomea inspect</c>: what a file or folder holds, or null if it is not this domain's kind of data.
    /// Entries are asked in the catalog's order.
    /// </summary>
    public virtual JsonNode? Inspect(string path) => null;
}

/// <summary>Declares a problem. <typeparamref name="TOptions"/> is a record whose properties carry <see cref="Options.OptionAttribute"/>.</summary>
internal abstract class ProblemEntry<TOptions> : ProblemEntry
    where TOptions : class
{
    public sealed override ProblemSetup Open(object options) => Open((TOptions)options);

    /// <summary>
    /// Reads and checks the input, and throws <see cref="Optimization.InputException"/> where it cannot be used. This runs
    /// when an experiment is checked or submitted, before its runs, and for a viewer or an export.
    /// </summary>
    public abstract ProblemSetup Open(TOptions options);

    internal override object CreateOptions() => Activator.CreateInstance<TOptions>();
}
