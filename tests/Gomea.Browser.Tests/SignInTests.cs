using System.Diagnostics;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class SignInTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task A_visitor_signs_in_and_out_and_is_sent_away_when_the_token_is_revoked()
    {
        await using var server = new DashboardServer();
        var token = await TokenCommandAsync(server, "add");
        await server.StartAsync("--require-sign-in", "--threads", "1");
        await using var visit = await dashboard.VisitAsync("history?list=experiments", ColorScheme.Dark, server);
        visit.ExpectsRefusals = true;
        var heading = visit.Page.Locator("h1");
        async Task SignInAsync(string text)
        {
            await Expect(visit.Page.GetByLabel("Token")).ToBeFocusedAsync();
            await visit.Page.Keyboard.InsertTextAsync(text);
            await visit.Page.Keyboard.PressAsync("Enter");
        }

        await SignInAsync("gomea_wrong");
        await Expect(visit.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("unknown");
        await visit.AssertAccessibleAsync();

        await SignInAsync(token);
        await Expect(heading).ToHaveTextAsync("History");
        Assert.EndsWith("/history?list=experiments", visit.Page.Url, StringComparison.Ordinal);
        await visit.AssertAccessibleAsync();
        await visit.Button("Sign out Ann <b>").ClickAsync();
        await Expect(heading).ToHaveTextAsync("Sign in");

        await SignInAsync(token);
        await visit.Link("Compare").ClickAsync();
        await Expect(heading).ToHaveTextAsync("Compare");
        await TokenCommandAsync(server, "revoke");
        await Expect(heading).ToHaveTextAsync("Sign in");
        Assert.EndsWith("/sign-in?returnUrl=%2Fcompare", visit.Page.Url, StringComparison.Ordinal);
    }

    private static async Task<string> TokenCommandAsync(DashboardServer server, string action)
    {
        using var command = Process.Start(DashboardServer.Command("token", action, "Ann <b>", "--data", server.DataFolder))!;
        var output = await command.StandardOutput.ReadToEndAsync();
        await command.WaitForExitAsync();
        return output.Trim();
    }
}
