using System.Diagnostics.CodeAnalysis;

namespace Gomea.Tests;

/// <summary>What a test needs from outside the repository. Without it the test skips, or fails in CI.</summary>
internal static class Prerequisite
{
    public static string RepositoryRoot { get; } = FindRepositoryRoot();

    /// <summary>The full path of a file or folder under <c>../shared/reference</c>.</summary>
    public static string ReferenceData(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", "reference", relativePath));
        if (!Path.Exists(path))
        {
            Missing($"The reference data '{relativePath}' is not in ../shared/reference.");
        }

        return path;
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") })
            .FirstOrDefault(File.Exists);
        if (path is null)
        {
            Missing($"'{name}' is not on PATH.");
        }

        return path;
    }

    [DoesNotReturn]
    public static void Missing(string reason)
    {
        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.Skip(reason);
    }

    private static string FindRepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Gomea.Dashboard.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
