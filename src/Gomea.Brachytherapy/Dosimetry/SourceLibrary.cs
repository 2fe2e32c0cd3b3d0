using Gomea.Optimization;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>The built-in Ir-192 sources.</summary>
internal static class SourceLibrary
{
    private const string ResourcePrefix = "sources/";

    public static IReadOnlyList<SourceModel> All { get; } = [.. typeof(SourceLibrary).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal).Select(Load)];

    public static string Names => string.Join(", ", All.Select(source => source.Name));

    public static SourceModel Named(string name) => All.FirstOrDefault(source => source.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no source '{name}'. The built-in sources are {Names}.");

    /// <summary>The one source that a plan's texts name, if there is one.</summary>
    /// <param name="treatment">HDR or PDR.</param>
    public static SourceModel? Identify(IEnumerable<string> texts, string treatment)
    {
        var squeezed = texts.Select(Squeeze).ToArray();
        var named = All.Where(source => source.Treatment == treatment
            && source.NamesInPlans.Append(source.Name).Any(name => squeezed.Any(text => text.Contains(Squeeze(name), StringComparison.Ordinal))));
        return named.ToArray() is [var only] ? only : null;
    }

    private static string Squeeze(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static SourceModel Load(string resource)
    {
        using var reader = new StreamReader(typeof(SourceLibrary).Assembly.GetManifestResourceStream(resource)!);
        return SourceFile.Parse(reader.ReadToEnd(), resource);
    }
}
