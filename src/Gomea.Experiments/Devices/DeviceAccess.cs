using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Gomea.Compute;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Devices;

/// <summary>The devices that runs may use, and the memory of which of them paid.</summary>
/// <param name="Blobs">Where timed choices are kept. Without it each run times anew.</param>
/// <param name="Sharers">How many runs go at once.</param>
internal sealed record DeviceAccess(DeviceSet Devices, IBlobStore? Blobs = null, int Sharers = 1)
{
    private const string Prefix = "device-choices/";

    public static DeviceAccess OfThisMachine { get; } = new(DeviceSet.OfThisMachine);

    /// <summary>Below this, a whole evaluation takes the CPU less time than a few launches and transfers, so no GPU is looked for.</summary>
    public double LeastOperations { get; init; } = 100_000;

    /// <summary>Whether runs may go to other machines, which can have a GPU where this one has none.</summary>
    public bool IsInCluster { get; init; }

    /// <summary>Why a request cannot be met here, or null.</summary>
    public string? Refusal(DeviceRequest request) => request == DeviceRequest.Gpu && !IsInCluster && Devices.Absence is { } absence
        ? $"'gpu' needs a GPU. {absence} Use 'auto' or 'cpu'; 'gomea devices' shows what there is."
        : null;

    /// <summary>The choice that was made for this description before, or else a new one, which is kept. A store that fails only costs the timing.</summary>
    public DeviceChoice Remember(string description, Func<DeviceChoice> choose)
    {
        var key = $"{Prefix}{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(description)))}.json";
        DeviceChoice? choice = null;
        Attempt(() =>
        {
            using var stored = Blobs?.Open(key);
            choice = stored is null ? null : JsonSerializer.Deserialize<DeviceChoice>(stored, ResultJson.Compact);
        });
        if (choice is { Device: not null, Reason: not null })
        {
            return choice;
        }

        choice = choose();
        Attempt(() =>
        {
            using var stored = choice.IsFallback ? null : Blobs?.Create(key);
            stored?.Write(JsonSerializer.SerializeToUtf8Bytes(choice, ResultJson.Compact));
        });
        return choice;
    }

    /// <summary>Lets later runs time both paths again.</summary>
    public void ForgetChoices() => Blobs?.Delete(Prefix);

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or JsonException)
        {
        }
    }
}
