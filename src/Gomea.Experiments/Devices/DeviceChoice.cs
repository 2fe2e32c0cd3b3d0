namespace Gomea.Experiments.Devices;

/// <summary>Where an experiment asks to be computed.</summary>
public enum DeviceRequest
{
    /// <summary>On a GPU where there is one and it pays.</summary>
    Auto,
    Cpu,
    Gpu,

    /// <summary>The real kernels on ILGPU's CPU accelerator.</summary>
    Emulated,
}

/// <summary>Where a run's search was put, and why. A registration makes one choice for each mesh level that it searches.</summary>
/// <param name="Device"><c>cpu</c>, <c>gpu</c> or <c>emulated</c>.</param>
public sealed record DeviceChoice(string Device, string Reason)
{
    internal const string Cpu = "cpu";

    /// <summary>Whether the run wanted more of a device than it got.</summary>
    public bool IsFallback { get; init; }
}
