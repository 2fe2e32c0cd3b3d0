namespace Gomea.Experiments.Data;

/// <summary>The value of an option that names input data.</summary>
/// <param name="Name">As the experiment file has it: a path, an upload's id or a sample's name. Use this in messages.</param>
/// <param name="Path">The file or folder on this machine, which exists; a zip is already unpacked. Null for a sample.</param>
internal sealed record DataReference(string Name, string? Path)
{
    public static DataReference Sample(string name) => new(name, null);
}
