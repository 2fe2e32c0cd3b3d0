using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class WorkersTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task The_page_shows_what_the_worker_runs_and_the_keyboard_reorders_the_queue()
    {
        await using var visit = await dashboard.VisitAsync("workers");
        List<long> ids = [];
        foreach (var name in new[] { "Under way", "Second <b>", "Third" })
        {
            ids.Add(await dashboard.Server.SubmitAsync($$"""{ "name": "{{name}}", "problems": [{ "name": "zdt1", "dimension": 30 }], "stop": { "seconds": 600 } }"""));
        }

        var queue = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Queue" });
        try
        {
            await Expect(visit.Page.GetByRole(AriaRole.Row, new() { Name = "Busy" })).ToContainTextAsync("zdt1 30");
            await Expect(queue.GetByRole(AriaRole.Link)).ToHaveTextAsync(["Second <b>", "Third"]);
            await visit.Button("Move Third to the front").PressAsync("Enter");
            await Expect(queue.GetByRole(AriaRole.Link)).ToHaveTextAsync(["Third", "Second <b>"]);
            await visit.AssertAccessibleAsync();
        }
        finally
        {
            foreach (var id in ids)
            {
                await visit.Page.APIRequest.DeleteAsync(new Uri(dashboard.Server.Address, $"api/experiments/{id}").AbsoluteUri);
            }
        }

        await queue.GetByText("No run is waiting.").WaitForAsync();
    }
}
