using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;

namespace Gomea.Dashboard.Components.Forms;

/// <summary>An experiment file while it is being edited. Each change is checked as the file would be.</summary>
internal sealed class ExperimentDraft
{
    public const string Problems = "problems";
    public const string Algorithms = "algorithms";

    private static readonly JsonSerializerOptions Indented = new(OptionText.Readable) { WriteIndented = true };

    private readonly JsonObject root;
    private readonly ExperimentCatalog catalog;
    private readonly Func<string, ExperimentCheck> check;

    /// <param name="root">An experiment whose keys are in their canonical form.</param>
    public ExperimentDraft(JsonObject root, ExperimentCatalog catalog, Func<string, ExperimentCheck> check)
    {
        (this.root, this.catalog, this.check) = (root, catalog, check);
        Values = new OptionValues(this, root);
        if (root[Algorithms] is null)
        {
            SuitAlgorithms();
        }

        Outcome = check(CompactJson);
    }

    public event Action? Changed;

    public OptionValues Values { get; }

    public ExperimentCheck Outcome { get; set; }

    public string Json => root.ToJsonString(Indented);

    public string CompactJson => root.ToJsonString(OptionText.Readable);

    public IReadOnlyList<OptionValues> Items(string list) => [.. Objects(list).Select(item => new OptionValues(this, item))];

    public IReadOnlyList<CatalogEntry> Entries(string list) => list == Problems ? catalog.Problems : catalog.Algorithms;

    public CatalogEntry? EntryOf(string list, JsonObject item) => Entries(list).FirstOrDefault(entry => entry.Name == OptionText.Show(item["name"]));

    /// <summary>Adds one like the last, which is the quickest start for a variant of it.</summary>
    public void Add(string list)
    {
        ListOf(list).Add(Objects(list).LastOrDefault()?.DeepClone() ?? Named(Entries(list)[0]));
        Settle(list);
    }

    public void Remove(string list, JsonObject item)
    {
        ListOf(list).Remove(item);
        Settle(list);
    }

    /// <summary>Makes an item another problem or algorithm. It keeps the options that the other has too.</summary>
    public void Rename(string list, JsonObject item, string name)
    {
        SetName(list, item, name);
        Settle(list);
    }

    public void Check()
    {
        Outcome = check(CompactJson);
        Changed?.Invoke();
    }

    public string? ErrorAt(string path) => Outcome.Errors
        .FirstOrDefault(error => error.Path.StartsWith(path, StringComparison.Ordinal) && error.Path.AsSpan(path.Length) is [] or ['[' or '.', ..])?.Message;

    private static JsonObject Named(CatalogEntry entry) => new() { ["name"] = entry.Name };

    private IEnumerable<JsonObject> Objects(string list) => (root[list] as JsonArray ?? []).OfType<JsonObject>();

    private JsonArray ListOf(string list) => root[list] as JsonArray ?? (JsonArray)(root[list] = new JsonArray());

    private void Settle(string changedList)
    {
        if (changedList == Problems)
        {
            SuitAlgorithms();
        }

        Check();
    }

    /// <summary>Swaps the algorithms that no longer suit. Problems of both kinds can only run with each one's default, which needs no entry.</summary>
    private void SuitAlgorithms()
    {
        var kinds = Objects(Problems).Select(item => EntryOf(Problems, item)?.IsMultiObjective).OfType<bool>().Distinct().ToList();
        if (kinds is not [var kind])
        {
            ListOf(Algorithms).RemoveAll(item => item is JsonObject { Count: 1 });
            return;
        }

        var suited = catalog.DefaultAlgorithm(kind, Objects(Problems).All(item => EntryOf(Problems, item) is ProblemEntry { IsExpensive: true }));
        foreach (var item in Objects(Algorithms).Where(item => EntryOf(Algorithms, item)?.IsMultiObjective == !kind))
        {
            SetName(Algorithms, item, suited.Name);
        }

        if (ListOf(Algorithms).Count == 0)
        {
            ListOf(Algorithms).Add(Named(suited));
        }
    }

    private void SetName(string list, JsonObject item, string name)
    {
        item["name"] = name;
        var keys = EntryOf(list, item)?.Options.Select(option => option.Key) ?? [];
        foreach (var key in item.Select(pair => pair.Key).Except(keys.Append("name")).ToList())
        {
            item.Remove(key);
        }
    }
}
