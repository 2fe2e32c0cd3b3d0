using System.CommandLine;
using Gomea.Dashboard.Hosting;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Catalog.Expensive;

namespace Gomea.Dashboard.Commands;

/// <summary>The catalog of the commands, with the external programs and the data folder that the command line names.</summary>
internal sealed class MachineOptions
{
    public const string ProgramsName = "--programs";

    private readonly MachineSettings settings = new() { SettingsFile = MachineHosting.SettingsFile };

    public Option<string?> Programs { get; } = new(ProgramsName) { Description = "A file that declares external programs.", HelpName = "FILE", Recursive = true };

    public ExperimentCatalog Catalog => field ??= settings.ApplyTo(ExperimentCatalog.Default);

    public ParseResult Read(ParseResult parsed)
    {
        settings.ProgramsFile = parsed.GetValue(Programs);
        settings.DataFolder = SharedOptions.Configuration(parsed).DataFolder();
        return parsed;
    }
}
