using System.IO.Hashing;
using Gomea.Experiments.Data;

namespace Gomea.Experiments.Resuming;

/// <summary>Notes the files that an experiment reads, so that a run never resumes on other data than it began with.</summary>
internal sealed class InputHash(IDataLocator locator) : IDataLocator
{
    private readonly SortedDictionary<string, string> located = new(StringComparer.Ordinal);

    public string Locate(string name, string hint) => located[name] = locator.Locate(name, hint);

    public string InUsersTerms(string message) => locator.InUsersTerms(message);

    /// <summary>A hash of their contents; empty if there are none.</summary>
    /// <param name="results">The result folder, which may lie within an input folder.</param>
    public string Compute(string results)
    {
        XxHash128 hash = new();
        var inResults = Path.TrimEndingDirectorySeparator(Path.GetFullPath(results)) + Path.DirectorySeparatorChar;
        IEnumerable<string> FilesOf(string path) => File.Exists(path) ? [path]
            : Directory.EnumerateFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 })
                .Where(file => !file.StartsWith(inResults, StringComparison.Ordinal)).Order(StringComparer.Ordinal);
        foreach (var file in located.Values.SelectMany(FilesOf).Where(file => new FileInfo(file).Length > 0))
        {
            try
            {
                using var stream = File.OpenRead(file);
                hash.Append(stream);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // The experiment was planned without it.
            }
        }

        return located.Count == 0 ? "" : Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
