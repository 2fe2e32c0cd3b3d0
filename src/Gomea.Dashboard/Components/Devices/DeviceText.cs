using System.Globalization;
using Gomea.Benchmarks.Devices;
using Gomea.Compute;
using Gomea.Dashboard.Components.Common;

namespace Gomea.Dashboard.Components.Devices;

/// <summary>Devices and their figures in words, for the page and the command.</summary>
internal static class DeviceText
{
    public static string MapCaption { get; } = $"The CPU's time over the device's for a partial evaluation of {SpeedUpMap.Solutions} solutions, transfers included.";

    public static string Summary(ComputeDevice device) => device.Description.IsEmulated
        ? "the GPU's kernels on ILGPU's CPU accelerator, for checking only"
        : $"{device.Description.Kind}, {Display.Bytes(device.Description.MemoryBytes)}";

    public static string Error(double error) => error == 0 ? "0" : double.IsFinite(error) ? error.ToString("0e0", CultureInfo.InvariantCulture) : "unbounded";

    public static string Factor(double factor) => factor < 0.001 ? "<0.001" : factor.ToString(factor >= 10 ? "0" : factor >= 1 ? "0.0" : factor >= 0.1 ? "0.00" : "0.000", CultureInfo.InvariantCulture);
}
