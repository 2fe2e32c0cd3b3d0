using Gomea.Dashboard.Api;

namespace Gomea.Dashboard.Hosting;

/// <summary>Puts the web application together.</summary>
internal static class DashboardHost
{
    public static WebApplicationBuilder CreateBuilder(string[] args)
    {
        // Settings and assets are found beside the executable, so that it runs from any folder.
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            Args = args,
            ApplicationName = typeof(DashboardHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.WebHost.UseStaticWebAssets();
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services.AddMachineCatalog();
        builder.Services.AddApi();
        builder.Services.AddPages();
        return builder;
    }

    public static WebApplication Build(WebApplicationBuilder builder)
    {
        builder.ListenOnLoopback();
        var app = builder.Build();
        app.MapApi();
        app.MapPages();
        return app;
    }
}
