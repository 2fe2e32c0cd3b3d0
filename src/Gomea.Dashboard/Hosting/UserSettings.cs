using System.Text.Json;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Files;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.Extensions.Configuration.Json;
using Microsoft.Extensions.Configuration.Memory;

namespace Gomea.Dashboard.Hosting;

/// <summary>The <c>appsettings.json</c> in the data folder, which outlasts an update of the installed tool.</summary>
internal static class UserSettings
{
    public const string DataKey = $"{ServerSettings.Section}:{nameof(ServerSettings.Data)}";
    public const string DatabaseKey = $"{ServerSettings.Section}:{nameof(ServerSettings.Database)}";

    public static string DataFolder(this IConfiguration settings) => new ServerSettings { Data = settings[DataKey] }.DataFolder;

    public static ServerSettings ForServer(this IConfiguration settings)
    {
        try
        {
            return settings.GetSection(ServerSettings.Section).Get<ServerSettings>() ?? new ServerSettings();
        }
        catch (InvalidOperationException exception)
        {
            throw new InputException($"A setting has a value of the wrong kind. {exception.Message}", exception);
        }
    }

    /// <summary>The file overrides the built-in settings, and gives way to the environment and the command line.</summary>
    public static void AddUserSettings(this IConfigurationManager settings)
    {
        var path = Path.Combine(settings.DataFolder(), MachineSettings.FileName);
        if (!File.Exists(path))
        {
            return;
        }

        var values = Read(path);
        if (values.Remove(DataKey, out var data) && !string.IsNullOrWhiteSpace(data))
        {
            throw new InputException($"{path}: This file is found in the data folder, so it cannot name one. Use --data, or the variable {ServerSettings.Section}__Data.");
        }

        settings.Sources.Insert(settings.Sources.ToList().FindLastIndex(source => source is JsonConfigurationSource) + 1, new MemoryConfigurationSource { InitialData = values });
    }

    private static Dictionary<string, string?> Read(string path)
    {
        var text = JsonInput.ReadFile(path);
        using var json = new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(InputErrors.At(path, () => JsonInput.Parse(text))));
        try
        {
            return new(new ConfigurationBuilder().AddJsonStream(json).Build().AsEnumerable(), StringComparer.OrdinalIgnoreCase);
        }
        catch (FormatException exception)
        {
            throw new InputException($"{path}: {exception.Message}", exception);
        }
    }
}
