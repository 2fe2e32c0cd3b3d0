namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class ContentPolicyTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task An_inline_script_does_not_run_and_fails_the_visit()
    {
        var visit = await dashboard.VisitAsync("history");
        await visit.Page.RunAndWaitForConsoleMessageAsync(
            () => visit.Page.EvaluateAsync("document.head.append(Object.assign(document.createElement('script'), { text: 'document.title = `ran`' }))"),
            new() { Predicate = message => message.Text.StartsWith("The policy's", StringComparison.Ordinal) });
        var title = await visit.Page.TitleAsync();

        Assert.Contains("script-src-elem blocked inline", (await Assert.ThrowsAnyAsync<Exception>(() => visit.DisposeAsync().AsTask())).Message, StringComparison.Ordinal);
        Assert.NotEqual("ran", title);
    }
}
