using Gomea.Experiments.Data;

namespace Gomea.Experiments.Catalog.Expensive;

/// <summary>What only the machine's owner decides. No experiment file can set it.</summary>
internal sealed class MachineSettings
{
    /// <summary>The name of the built-in settings, and of the user's own in the data folder.</summary>
    public const string FileName = "appsettings.json";

    /// <summary>The data folder, below which expensive evaluations are stored. Without one they are kept for a run only.</summary>
    public string? DataFolder { get; set; }

    /// <summary>An <c>appsettings.json</c>, whose <c>Gomea:Programs</c> declares external programs.</summary>
    public string? SettingsFile { get; set; }

    /// <summary>A file that declares further programs.</summary>
    public string? ProgramsFile { get; set; }

    /// <summary>Where expensive evaluations are stored, if not in the data folder.</summary>
    public IBlobStore? Blobs
    {
        get => field ?? (DataFolder is null ? null : new FileBlobStore(DataFolder));
        set;
    }

    /// <summary>The catalog with these settings given to the entries that need them.</summary>
    public ExperimentCatalog ApplyTo(ExperimentCatalog catalog) =>
        catalog with { Problems = [.. catalog.Problems.Select(entry => entry is INeedsMachine needing ? needing.On(this) : entry)] };
}

internal interface INeedsMachine
{
    ProblemEntry On(MachineSettings machine);
}
