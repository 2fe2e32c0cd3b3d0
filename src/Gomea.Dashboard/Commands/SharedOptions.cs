using System.CommandLine;
using System.Globalization;
using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Optimization;

namespace Gomea.Dashboard.Commands;

/// <summary>What several commands take.</summary>
internal static class SharedOptions
{
    private const int MostThreads = 1024;

    public static Option<int?> Threads() => new("--threads")
    {
        Description = "The most threads that work at once. By default, one on each processor.",
        HelpName = "N",
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var count) || count is < 1 or > MostThreads)
            {
                result.AddError($"--threads takes a whole number from 1 to {MostThreads}, not '{result.Tokens[0].Value}'.");
            }

            return count;
        },
    };

    public static Option<string?> Data() => new("--data") { Description = "The dashboard's data folder, with its database, results and uploads.", HelpName = "DIR" };

    public static Option<string?> Database() => new("--database")
    {
        Description = "The connection string of a PostgreSQL database that holds the history. Gomea__Database keeps a password off the command line.",
        HelpName = "CONNECTION",
    };

    public static string FullPath(string path) =>
        string.IsNullOrWhiteSpace(path) ? throw new InputException("A path is empty.") : Path.GetFullPath(path);

    public static string FolderOf(string file) => Path.GetDirectoryName(FullPath(file))!;

    /// <summary>Finds paths from a folder, and uploads in the dashboard's data folder.</summary>
    public static FolderLocator Locator(string folder, string? dataFolder) => new(folder, new UploadStore(Blobs(dataFolder)));

    /// <summary>The dashboard's data folder.</summary>
    public static FileBlobStore Blobs(string? dataFolder) =>
        new(new ServerSettings { Data = dataFolder ?? Environment.GetEnvironmentVariable($"{ServerSettings.Section}__Data") }.DataFolder);

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(FullPath(path));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: The folder cannot be made. {exception.Message}", exception);
        }
    }
}
