using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class OutageTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task A_page_says_that_the_database_is_lost_and_comes_back_with_it()
    {
        if (PostgresServer.Programs is null)
        {
            Prerequisite.Missing("PostgreSQL's programs are not installed.");
        }

        await using var postgres = await PostgresServer.StartAsync();
        await using var server = new DashboardServer();
        await server.StartAsync("--database", postgres.ConnectionString);
        await server.RunAsync("""{ "name": "Before the outage", "problems": [{ "name": "sphere", "dimension": 3 }], "stop": { "generations": 2 } }""");

        // The visit is not disposed, as that holds the server's log against it.
        var visit = await dashboard.VisitAsync("devices", other: server);
        await using var context = visit.Page.Context;
        var notice = visit.Page.GetByRole(AriaRole.Alert).GetByText("The database cannot be reached.");
        await postgres.StopAsync();
        await notice.WaitForAsync();
        await visit.Link("History").ClickAsync();
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync("Waiting for the store");
        await visit.AssertAccessibleAsync();

        await postgres.ResumeAsync();
        await visit.Text("Before the outage").First.WaitForAsync();
        await Expect(notice).ToBeHiddenAsync();
    }
}
