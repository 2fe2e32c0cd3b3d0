namespace Gomea.Experiments.Data;

/// <summary>Holds what is too large for a table row. Keys are paths with slashes, and a prefix ends in one.</summary>
internal interface IBlobStore
{
    Stream Create(string key);

    /// <summary>A seekable stream, or null if there is no such blob.</summary>
    Stream? Open(string key);

    /// <summary>The names directly under a prefix.</summary>
    IEnumerable<(string Name, DateTime CreatedAt)> List(string prefix);

    /// <summary>A folder on this machine with the blobs under a prefix, for readers that need paths. Null if there are none.</summary>
    string? LocalFolder(string prefix);

    void Delete(string prefix);
}
