using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class DeviceTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task A_device_is_tested_and_measured_and_the_results_outlast_a_reload()
    {
        await using var visit = await dashboard.VisitAsync("devices");
        var emulator = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Emulator" });
        Task PressAsync(string name) => emulator.GetByRole(AriaRole.Button, new() { Name = name }).PressAsync("Enter");

        await PressAsync("Test the kernels");
        await emulator.GetByText("Every kernel agrees with the CPU path.").WaitForAsync();
        await PressAsync("Measure");
        await emulator.Locator("td[title]").First.WaitForAsync();
        await PressAsync("Stop");
        await emulator.GetByRole(AriaRole.Button, new() { Name = "Measure" }).WaitForAsync();
        await visit.GoAsync("devices");

        await Expect(emulator.Locator("td[title]").First).ToContainTextAsync("×");
        await Expect(emulator.GetByRole(AriaRole.Row, new() { Name = "Dose-volume indices" })).ToContainTextAsync("Passed");
        await visit.AssertAccessibleAsync();
    }

    [Fact]
    public async Task The_device_that_the_form_names_is_the_one_that_the_run_shows()
    {
        await using var visit = await dashboard.VisitAsync("new?draft=" + Uri.EscapeDataString("""{"problems":[{"name":"sphere","dimension":5}],"stop":{"generations":5}}"""));
        await visit.Select("Device").SelectOptionAsync("emulated");
        await visit.Text("very slow, for checking").WaitForAsync();
        await visit.Button("Start").ClickAsync();

        await visit.Text("Seed 1 on Emulator").WaitForAsync();
    }
}
