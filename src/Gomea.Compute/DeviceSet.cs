namespace Gomea.Compute;

/// <summary>The devices of a process. They are looked for when first asked for.</summary>
internal sealed class DeviceSet(Func<FoundGpus> findGpus)
{
    private readonly Lazy<FoundGpus> found = new(findGpus);
    private readonly Lazy<ComputeDevice> emulator = new(() => new ComputeDevice(DeviceFinder.Emulator, DeviceFinder.StartEmulator));

    public static DeviceSet OfThisMachine { get; } = new(DeviceFinder.FindGpus);

    /// <summary>The best first.</summary>
    public IReadOnlyList<ComputeDevice> Gpus => found.Value.Gpus;

    /// <summary>Why there is no GPU, as a sentence.</summary>
    public string? Absence => found.Value.Absence;

    /// <summary>Runs the real kernels on the CPU, slowly.</summary>
    public ComputeDevice Emulator => emulator.Value;
}
