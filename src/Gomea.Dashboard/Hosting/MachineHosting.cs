using Gomea.Experiments.Catalog;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;
using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Hosting;

/// <summary>Gives the server's catalog the owner's external programs, and a place for expensive evaluations.</summary>
internal static class MachineHosting
{
    public const string ProgramsFileKey = $"{ServerSettings.Section}:ProgramsFile";

    public static string SettingsFile { get; } = Path.Combine(AppContext.BaseDirectory, MachineSettings.FileName);

    public static void AddMachineCatalog(this IServiceCollection services) => services.AddSingleton(provider => new MachineSettings
    {
        DataFolder = provider.GetRequiredService<ServerSettings>().DataFolder,
        Blobs = provider.GetRequiredService<IBlobStore>(),
        SettingsFile = SettingsFile,
        ProgramsFile = provider.GetRequiredService<IConfiguration>()[ProgramsFileKey],
    }.ApplyTo(ExperimentCatalog.Default));
}
