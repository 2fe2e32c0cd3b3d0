using System.Text.Json.Nodes;

namespace Gomea.Dashboard.Components.Forms;

/// <summary>One object of the experiment that a form edits: a problem, an algorithm, the stop rules or a group of options.</summary>
public sealed class OptionValues
{
    private readonly ExperimentDraft draft;
    private readonly JsonObject? own;
    private readonly (OptionValues Values, string Key)? parent;

    internal OptionValues(ExperimentDraft draft, JsonObject own) => (this.draft, this.own) = (draft, own);

    private OptionValues(OptionValues parent, string key) => (draft, this.parent) = (parent.draft, (parent, key));

    /// <summary>The object in the draft. A group has none until one of its keys is set.</summary>
    internal JsonObject? Node => parent is var (values, key) ? values[key] as JsonObject : own;

    /// <summary>What is wrong with the object as a whole, or null.</summary>
    internal string? Error => draft.Outcome.Errors.FirstOrDefault(error => error.Path == Path)?.Message;

    private string Path => parent is var (values, key) ? values.PathOf(key) : own!.GetPath().TrimStart('$', '.');

    /// <summary>A key's value. Null removes the key, so that its default applies. Set a node that has no parent.</summary>
    public JsonNode? this[string key]
    {
        get => Node?[key];
        set
        {
            var node = Node ?? [];
            if (value is null)
            {
                node.Remove(key);
            }
            else if (node[key] != value)
            {
                node[key] = value;
            }

            if (parent is var (values, groupKey))
            {
                values[groupKey] = node.Count == 0 ? null : node;
            }
            else
            {
                draft.Check();
            }
        }
    }

    /// <summary>The keys of a nested object.</summary>
    public OptionValues Group(string key) => new(this, key);

    /// <summary>What is wrong with a key's value or a part of it, or null.</summary>
    public string? ErrorOf(string key) => draft.ErrorAt(PathOf(key));

    public JsonObject ToJson() => Node?.DeepClone().AsObject() ?? [];

    private string PathOf(string key) => $"{Path}.{key}".TrimStart('.');
}
