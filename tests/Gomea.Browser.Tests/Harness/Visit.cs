using System.Collections.Concurrent;
using System.Text.Json;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests.Harness;

/// <summary>A page in use. Disposing it fails the test if there was a console error or a breach of the content security policy, a request to another host or a fault on the server.</summary>
internal sealed class Visit : IAsyncDisposable
{
    public const int PatienceMs = 60_000;

    /// <summary>Makes a console error of every breach of the content security policy, also of one that a script catches.</summary>
    public const string ReportViolations =
        "addEventListener('securitypolicyviolation', event => console.error(`The policy's ${event.violatedDirective} blocked ${event.blockedURI} in ${event.sourceFile}`))";

    private readonly DashboardServer server;
    private readonly ConcurrentQueue<string> complaints = [];
    private readonly int logStart;

    public Visit(DashboardServer server, IPage page)
    {
        (this.server, Page, logStart) = (server, page, server.Log.Length);
        page.SetDefaultTimeout(PatienceMs);
        page.PageError += (_, error) => complaints.Enqueue($"Script error: {error}");
        page.Console += (_, message) => ComplainIf(message.Type == "error" && !IsExpectedRefusal(message.Text), $"Console error: {message.Text} at {message.Location}");
        page.Request += (_, request) => ComplainIf(IsForeign(request.Url), $"Request to another host: {request.Url}");
        page.WebSocket += (_, socket) => ComplainIf(IsForeign(socket.Url), $"Socket to another host: {socket.Url}");
    }

    public IPage Page { get; }

    /// <summary>Whether the server may answer 401 and 403, which the browser reports as errors.</summary>
    public bool ExpectsRefusals { get; set; }

    /// <summary>Loads a page. Nothing is prerendered, so it is interactive once its heading shows.</summary>
    public async Task GoAsync(string path)
    {
        await Page.GotoAsync(new Uri(server.Address, path).AbsoluteUri);
        await Page.Locator("h1").WaitForAsync();
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator MenuItem(string name) => Page.GetByRole(AriaRole.Menuitem, new() { Name = name, Exact = true });

    public ILocator TextBox(string label) => Page.GetByRole(AriaRole.Textbox, new() { Name = label, Exact = true });

    public ILocator Select(string label) => Page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true });

    public ILocator Text(string text) => Page.GetByText(text);

    /// <summary>A chart, once it has been drawn.</summary>
    public ILocator Chart(string id) => Page.Locator($"[data-chart='{id}'].js-plotly-plot");

    /// <summary>Reads from a drawn chart, such as <c>chart.data[0].y</c>.</summary>
    public Task<T> ReadChartAsync<T>(string id, string expression) => Chart(id).EvaluateAsync<T>($"chart => {expression}").WaitAsync(TimeSpan.FromMilliseconds(PatienceMs));

    public Task WaitForChartAsync(string id, string condition) =>
        Page.WaitForFunctionAsync($"() => {{ const chart = document.querySelector(\"[data-chart='{id}']\"); return chart?.data && ({condition}); }}", null, new() { PollingInterval = 100 });

    /// <summary>Waits until a chart draws other values than it does now.</summary>
    public async Task WaitForChartToChangeAsync(string id)
    {
        const string Values = "JSON.stringify(chart.data.map(trace => [trace.x, trace.y]))";
        await WaitForChartAsync(id, $"{Values} !== {JsonSerializer.Serialize(await ReadChartAsync<string>(id, Values))}");
    }

    public async Task<string> DownloadAsync(ILocator control)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        return await download.PathAsync();
    }

    /// <summary>Checks the page at the width of a laptop and of a tablet: axe finds nothing serious, and the page needs no scrolling sideways.</summary>
    public async Task AssertAccessibleAsync()
    {
        var laptop = Page.ViewportSize!;
        await AssertNoViolationAsync("{}");
        await Page.SetViewportSizeAsync(768, 1024);

        // The colours are the same at any width, and they take most of axe's time.
        await AssertNoViolationAsync("{ rules: { 'color-contrast': { enabled: false } } }");
        await Page.WaitForFunctionAsync("[document.documentElement, ...document.querySelectorAll('header nav')].every(part => part.scrollWidth <= part.clientWidth)");
        await Page.SetViewportSizeAsync(laptop.Width, laptop.Height);
    }

    public Task AssertContrastAsync() => AssertNoViolationAsync("{ runOnly: ['color-contrast', 'link-in-text-block'] }");

    public async ValueTask DisposeAsync()
    {
        var log = server.Log[logStart..];
        ComplainIf(log.Contains("Exception", StringComparison.Ordinal), $"The server logged: {log}");
        var found = string.Join('\n', complaints);
        await Page.Context.CloseAsync();
        Assert.True(found.Length == 0, found);
    }

    private bool IsExpectedRefusal(string text) =>
        ExpectsRefusals && (text.Contains("status of 401", StringComparison.Ordinal) || text.Contains("status of 403", StringComparison.Ordinal));

    // Axe is loaded once for each document and run in it, which takes far less time than its wrapper for Playwright.
    private async Task AssertNoViolationAsync(string options)
    {
        if (!await Page.EvaluateAsync<bool>("'axe' in window"))
        {
            await Page.EvaluateAsync(new BundledAxeScriptProvider().GetScript());
        }

        var serious = await Page.EvaluateAsync<string[]>($$"""
            axe.run({ resultTypes: ['violations'], ...{{options}} }).then(({ violations }) => violations
              .filter(({ impact }) => impact === 'serious' || impact === 'critical')
              .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)))
            """);
        Assert.True(serious.Length == 0, $"{Page.Url}, {Page.ViewportSize!.Width} wide\n{string.Join('\n', serious)}");
    }

    private bool IsForeign(string url) => url.Split(':')[0] is not ("data" or "blob" or "about") && new Uri(url).Authority != server.Address.Authority;

    private void ComplainIf(bool condition, string complaint)
    {
        if (condition)
        {
            complaints.Enqueue(complaint);
        }
    }
}
