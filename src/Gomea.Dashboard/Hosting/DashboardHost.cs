using Gomea.Dashboard.Access;
using Gomea.Dashboard.Api;
using Gomea.Dashboard.Operation;

namespace Gomea.Dashboard.Hosting;

/// <summary>Puts the web application together.</summary>
internal static class DashboardHost
{
    public static WebApplicationBuilder CreateBuilder(string[] args)
    {
        // Settings and assets are found beside the executable, so that it runs from any folder.
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            // Kestrel would follow a changed file to a new address, without the sign-in that this may need.
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
            ApplicationName = typeof(DashboardHost).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        builder.Configuration.AddUserSettings();
        builder.WebHost.UseStaticWebAssets();
        LogLines.AddTo(builder.Logging, builder.Configuration);
        builder.Services.AddMachineCatalog();
        builder.Services.AddApi();
        builder.Services.AddPages();
        return builder;
    }

    public static WebApplication Build(WebApplicationBuilder builder)
    {
        builder.AddAccess();
        var app = builder.Build();
        app.UseAccess();
        app.MapApi();
        app.MapPages();
        return app;
    }
}
