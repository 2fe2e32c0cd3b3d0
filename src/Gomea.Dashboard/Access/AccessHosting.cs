using Gomea.Dashboard.Hosting;
using Gomea.Optimization;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.HostFiltering;
using Microsoft.AspNetCore.HttpOverrides;

namespace Gomea.Dashboard.Access;

/// <summary>Decides who is served. With sign-in, a route is closed unless it says <c>AllowAnonymous</c>.</summary>
internal static partial class AccessHosting
{
    public static void AddAccess(this WebApplicationBuilder builder)
    {
        var (listening, data) = (new Listening(builder.Configuration), builder.Configuration.DataFolder());
        var folder = new AccessFolder(data);
        if (listening.NeedsSignIn && new Tokens(folder).List().Count == 0)
        {
            throw new InputException($"{listening.SignInCause}, so everyone needs a token, and there is none yet. Make one with: gomea token add NAME --data \"{data}\"");
        }

        builder.WebHost.UseUrls(listening.Urls).ConfigureKestrel(kestrel => kestrel.AddServerHeader = false);
        builder.Services.AddSingleton(listening).AddSingleton(folder).AddSingleton<Tokens>().AddSingleton<Sessions>().AddRequestLimits(builder.Configuration);

        // BrowserRules checks the name instead: it also sees the one that a proxy forwards, and says what to do.
        builder.Services.Configure<HostFilteringOptions>(filter => filter.AllowedHosts = ["*"]);
        if (listening.NeedsSignIn)
        {
            // A browser keeps cookies by host and not by port, so two servers on one machine need names of their own.
            builder.Services.AddSignIn(folder, cookieName: $"gomea-{AccessFolder.Hash(data)[..8]}");
        }
    }

    public static void UseAccess(this WebApplication app)
    {
        var listening = app.Services.GetRequiredService<Listening>();
        app.Use(BrowserRules.AddHeadersAsync);
        if (!listening.NeedsSignIn)
        {
            app.Use(BrowserRules.CheckHostAsync).Use(BrowserRules.RefuseOtherSitesAsync).UseRateLimiter();
            return;
        }

        // Only a proxy on this machine is believed. With ASP.NET Core's own switch any is, and the host has already added this step.
        if (!"true".Equals(app.Configuration["ForwardedHeaders_Enabled"], StringComparison.OrdinalIgnoreCase))
        {
            app.UseForwardedHeaders();
        }

        app.Use(BrowserRules.CheckHostAsync).UseAuthentication().Use(BrowserRules.RefuseOtherSitesAsync).UseRateLimiter().UseAuthorization();
        app.Use(app.Services.GetRequiredService<Sessions>().WatchAsync);
        app.Services.GetRequiredService<SignInRoutes>().Map(app);
        if (listening.Unencrypted is { } address)
        {
            LogUnencrypted(app.Logger, address);
        }
    }

    public static void OpenSignInAssets(this IEndpointConventionBuilder assets) => assets.Add(asset =>
    {
        if (asset is RouteEndpointBuilder { RoutePattern.RawText: { } path } && SignInRoutes.Assets.Contains(path.TrimStart('/')))
        {
            asset.Metadata.Add(new AllowAnonymousAttribute());
        }
    });

    private static void AddSignIn(this IServiceCollection services, AccessFolder folder, string cookieName)
    {
        services.AddSingleton<SignInRoutes>();
        services.AddDataProtection().SetApplicationName("gomea").PersistKeysToFileSystem(folder.Create("keys"));
        services.AddAntiforgery(forms => (forms.Cookie.Name, forms.Cookie.SecurePolicy) = ($"{cookieName}-form", CookieSecurePolicy.SameAsRequest));
        services.PostConfigure<ForwardedHeadersOptions>(proxy => proxy.ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost);
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        services.AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme)
            .AddScheme<AuthenticationSchemeOptions, BearerAuthentication>(BearerAuthentication.Name, null)
            .AddCookie(cookies =>
            {
                (cookies.Cookie.Name, cookies.ExpireTimeSpan, cookies.SlidingExpiration) = (cookieName, Sessions.Lifetime, false);
                cookies.ForwardSignOut = cookies.ForwardSignIn = CookieAuthenticationDefaults.AuthenticationScheme;
                cookies.ForwardDefaultSelector = context => BearerAuthentication.TokenIn(context.Request) is null ? null : BearerAuthentication.Name;
                cookies.Events.OnValidatePrincipal = RejectEndedSessionAsync;
                cookies.Events.OnRedirectToLogin = redirect => AskForSignInAsync(redirect.HttpContext);
            });
    }

    private static Task RejectEndedSessionAsync(CookieValidatePrincipalContext cookie)
    {
        if (!cookie.HttpContext.RequestServices.GetRequiredService<Sessions>().IsValid(cookie.Principal!))
        {
            cookie.RejectPrincipal();
        }

        return Task.CompletedTask;
    }

    /// <summary>Someone who opens a page gets the form; a program or a download gets its 401.</summary>
    private static Task AskForSignInAsync(HttpContext context) => context.Request switch
    {
        var request when !PageHosting.WantsPage(request) => context.ChallengeAsync(BearerAuthentication.Name),
        var request => Results.Redirect(HttpMethods.IsGet(request.Method) ? SignInRoutes.AddressFor(request) : SignInRoutes.SignInPath).ExecuteAsync(context),
    };

    [LoggerMessage(LogLevel.Warning, "{Address} is not encrypted, so tokens and data can be read on the network. Serve HTTPS, or listen on loopback behind a proxy that does.")]
    private static partial void LogUnencrypted(ILogger logger, string address);
}
