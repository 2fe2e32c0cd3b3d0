using Gomea.Dashboard.Components.Common;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Layout;

/// <summary>The frame of every page. It waits for the browser's theme, so that no page flashes in the wrong one.</summary>
public sealed partial class MainLayout(IJSRuntime scripts) : IAsyncDisposable
{
    private readonly ScriptObject browser = new(scripts, "./js/layout.js");
    private DotNetObjectReference<MainLayout>? self;
    private ErrorBoundary? boundary;
    private bool? dark;
    private int views;

    [Inject]
    private BrowserClock Clock { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    private string ToggleLabel => dark == true ? "Use the light theme" : "Use the dark theme";

    [JSInvokable]
    public void UsePreferences(bool isDark, string timeZone)
    {
        dark = isDark;
        Clock.UseZone(timeZone);
        StateHasChanged();
    }

    public async ValueTask DisposeAsync()
    {
        View.Replaced -= RemakePage;
        await browser.DisposeAsync();
        self?.Dispose();
    }

    protected override void OnInitialized() => View.Replaced += RemakePage;

    protected override void OnParametersSet() => boundary?.Recover();

    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender)
        {
            self = DotNetObjectReference.Create(this);
            browser.Attach(self);
        }
    }

    private void RemakePage()
    {
        views++;
        StateHasChanged();
    }

    private Task ToggleThemeAsync() => browser.CallAsync("toggleTheme");
}
