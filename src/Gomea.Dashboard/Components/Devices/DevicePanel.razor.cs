using Gomea.Benchmarks.Devices;
using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Devices;
using Microsoft.AspNetCore.Components;
using static System.FormattableString;

namespace Gomea.Dashboard.Components.Devices;

/// <summary>One device with its self-test and its speed-up map. Leaving the page stops a measurement.</summary>
public sealed partial class DevicePanel : IDisposable
{
    private CancellationTokenSource? measuring;
    private bool testing;
    private string? fault;

    /// <summary>The device's place in the survey.</summary>
    [Parameter, EditorRequired]
    public int Index { get; set; }

    [Inject]
    private DeviceSurvey Survey { get; set; } = null!;

    private ComputeDevice Device => Survey.All[Index];

    private IReadOnlyList<SelfTest> Tests => Survey.TestsOf(Device);

    private IReadOnlyList<SpeedUp> Map => Survey.MapOf(Device);

    private IEnumerable<string> Faults => Tests.Select(test => test.Fault).Append(Device.Obstacle).Append(fault).OfType<string>().Distinct();

    private string Verdict => Tests.Count == 0 ? "Compares each kernel with the CPU path on random input. A run does so too, before it uses the device."
        : Tests.All(test => test.Passed) ? "Every kernel agrees with the CPU path. Differences are relative."
        : $"These stay on the CPU: {string.Join(", ", Tests.Where(test => !test.Passed).Select(test => test.Family))}.";

    public void Dispose() => measuring?.Cancel();

    // Full strength at a factor of 100 either way.
    private static string? Tint(SpeedUp? cell) => cell is null ? null
        : Invariant($"--tint: var(--mud-palette-{(cell.Factor >= 1 ? "success" : "warning")}); --strength: {6 + 18 * Math.Min(2, Math.Abs(Math.Log10(cell.Factor))):0}%");

    private static string? Times(SpeedUp? cell) => cell is null ? null : $"CPU {Display.Number(cell.CpuSeconds * 1000)} ms, device {Display.Number(cell.DeviceSeconds * 1000)} ms";

    private async Task TestAsync()
    {
        testing = true;
        await Task.Run(() => Survey.Test(Device));
        testing = false;
    }

    private async Task MeasureOrStopAsync()
    {
        if (measuring is not null)
        {
            await measuring.CancelAsync();
            return;
        }

        using var stop = measuring = new CancellationTokenSource();
        try
        {
            fault = null;
            await Task.Run(() => Survey.Measure(Device, () => InvokeAsync(StateHasChanged), stop.Token));
        }
        catch (DeviceException exception)
        {
            fault = exception.Message;
        }
        finally
        {
            measuring = null;
        }
    }
}
