using Gomea.Dashboard.Access;
using Gomea.Dashboard.Components;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Lists;
using Microsoft.Extensions.DependencyInjection.Extensions;
using MudBlazor.Services;

namespace Gomea.Dashboard.Hosting;

/// <summary>The services and routes of the browser's side of the product.</summary>
internal static class PageHosting
{
    // An experiment file pasted into the form arrives as one message.
    private const int MostMessageBytes = 4 << 20;

    public static void AddPages(this IServiceCollection services)
    {
        services.AddRazorComponents().AddInteractiveServerComponents().AddHubOptions(hub => hub.MaximumReceiveMessageSize = MostMessageBytes);
        services.AddMudServices();
        services.TryAddSingleton(TimeProvider.System);
        services.AddScoped<BrowserClock>();
        services.AddScoped<ViewState>();
        services.AddScoped<ExperimentActions>();
    }

    public static void MapPages(this WebApplication app)
    {
        app.Use(ShowMissingPageAsync);
        app.UseAntiforgery();
        app.MapStaticAssets().OpenSignInAssets();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode();
    }

    public static bool WantsPage(HttpRequest request) =>
        request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal) && !request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase);

    /// <summary>A browser that asks for an unknown address gets a page; a script still gets its 404.</summary>
    private static Task ShowMissingPageAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint() is null && WantsPage(context.Request))
        {
            context.Response.Redirect("/not-found");
            return Task.CompletedTask;
        }

        return next(context);
    }
}
