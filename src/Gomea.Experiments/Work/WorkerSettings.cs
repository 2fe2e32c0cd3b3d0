using Gomea.Experiments.Files;
using Gomea.Experiments.Running;
using Gomea.Optimization;

namespace Gomea.Experiments.Work;

/// <summary>The <c>Gomea:Worker</c> section of <c>appsettings.json</c>.</summary>
internal sealed record WorkerSettings
{
    public const int MostNameLetters = 60;

    private static readonly string[] DeviceKinds = ["cpu", "gpu", "emulated"];

    /// <summary>False for a server that leaves all runs to other nodes.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>Empty for the machine's name.</summary>
    public string? Name { get; init; }

    /// <summary>In a cluster, the kinds of run that it takes, parted by commas. Empty for all that the machine has.</summary>
    public string? Devices { get; init; }

    /// <summary>What its runs may take together. Null for most of the machine's memory.</summary>
    public double? MemoryGb { get; init; }

    public string CheckName() => (string.IsNullOrWhiteSpace(Name) ? Environment.MachineName : Name.Trim()) is { Length: <= MostNameLetters } name && !name.Any(char.IsControl)
        ? name
        : throw new InputException($"A worker's name has at most {MostNameLetters} characters, on one line.");

    public long CheckMemory() => MemoryGb switch
    {
        null => MemoryBudget.OfThisMachine,
        > 0 and <= 1e6 => (long)(MemoryGb.Value * 1e9),
        _ => throw new InputException("A worker's memory is a number of gigabytes above 0, such as 16."),
    };

    /// <summary>Null if none are named.</summary>
    public string[]? CheckDevices() => Devices?.ToLowerInvariant().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } named
        ? named.Except(DeviceKinds).FirstOrDefault() is { } unknown ? throw new InputException(KnownNames.Unknown("device", unknown, DeviceKinds)) : [.. DeviceKinds.Intersect(named)]
        : null;
}
