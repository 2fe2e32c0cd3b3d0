using System.CommandLine;
using System.Globalization;
using Gomea.Dashboard.Hosting;
using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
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

    public static Option<string?> LogFormat() => new("--log-format") { Description = "How log entries are written to standard error.", HelpName = "text|json" };

    public static string FullPath(string path) =>
        string.IsNullOrWhiteSpace(path) ? throw new InputException("A path is empty.") : Path.GetFullPath(path);

    public static string FolderOf(string file) => Path.GetDirectoryName(FullPath(file))!;

    /// <summary>The settings as the server would have them, with the command's <c>--data</c> and <c>--database</c>.</summary>
    public static ServerSettings Settings(ParseResult parsed)
    {
        var settings = Configuration(parsed);
        settings.AddUserSettings();
        return settings.ForServer();
    }

    /// <summary>What names the data folder, and so comes before the settings file in it.</summary>
    public static ConfigurationManager Configuration(ParseResult parsed)
    {
        string? Given(string name) => parsed.CommandResult.Command.Options.OfType<Option<string?>>().FirstOrDefault(option => option.Name == name) is { } option ? parsed.GetValue(option) : null;
        var settings = new ConfigurationManager();
        settings.AddJsonFile(MachineHosting.SettingsFile, optional: true).AddEnvironmentVariables().AddInMemoryCollection(
            new Dictionary<string, string?> { [UserSettings.DataKey] = Given("--data"), [UserSettings.DatabaseKey] = Given("--database") }.Where(setting => !string.IsNullOrEmpty(setting.Value)));
        return settings;
    }

    /// <summary>Finds paths from a folder, and uploads in the dashboard's store.</summary>
    public static FolderLocator Locator(string folder, ParseResult parsed)
    {
        var settings = Settings(parsed);
        var cache = settings.CreateCache();
        return new FolderLocator(folder, new UploadStore(settings.OpenBlobs(cache)), cache);
    }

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
