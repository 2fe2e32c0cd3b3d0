using System.Threading.RateLimiting;
using Gomea.Dashboard.Components.Access;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Gomea.Dashboard.Access;

/// <summary>Trades a token for a browser's cookie, and takes that back.</summary>
internal sealed partial class SignInRoutes(Sessions sessions, IAntiforgery antiforgery, ILogger<SignInRoutes> log) : IDisposable
{
    public const string SignInPath = "/sign-in";
    public const string SignOutPath = "/sign-out";
    public const int MostFailuresPerMinute = 10;

    private const int MostFormBytes = 4 << 10;

    // Kestrel refuses a request line of more than 8 KiB.
    private const int MostAddressLetters = 8000;

    private readonly PartitionedRateLimiter<HttpContext> failures = PartitionedRateLimiter.Create((HttpContext context) =>
        RateLimitPartition.GetFixedWindowLimiter(RequestLimits.AddressOf(context), _ => new() { PermitLimit = MostFailuresPerMinute, Window = TimeSpan.FromMinutes(1) }));

    /// <summary>The files that the sign-in page loads.</summary>
    public static IReadOnlyList<string> Assets { get; } = ["css/sign-in.css", "js/theme.js", "favicon.svg"];

    /// <summary>The sign-in page, which leads back to what was asked for.</summary>
    public static string AddressFor(HttpRequest request) =>
        $"{request.Path.ToUriComponent()}{request.QueryString}" is not "/" and var wanted && $"{SignInPath}?returnUrl={Uri.EscapeDataString(wanted)}" is { Length: <= MostAddressLetters } address
            ? address
            : SignInPath;

    public void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").ExcludeFromDescription().WithMetadata(new RequestSizeLimitAttribute(MostFormBytes));
        routes.MapGet(SignInPath, (HttpContext context, string? returnUrl) => Sessions.IsBrowser(context.User) ? Return(returnUrl) : Page(null, StatusCodes.Status200OK)).AllowAnonymous();
        routes.MapPost(SignInPath, SignInAsync).AllowAnonymous();
        routes.MapPost(SignOutPath, (HttpContext context) =>
        {
            sessions.End(context.User);
            return Results.SignOut(new AuthenticationProperties { RedirectUri = SignInPath }, [CookieAuthenticationDefaults.AuthenticationScheme]);
        });
    }

    public void Dispose() => failures.Dispose();

    private static IResult Return(string? url) => Results.LocalRedirect(RedirectHttpResult.IsLocalUrl(url) && url.StartsWith('/') && url.All(letter => letter is > ' ' and <= '~') ? url : "/");

    private static RazorComponentResult<SignInPage> Page(string? fault, int status) => new(new { Fault = fault }) { StatusCode = status };

    [LoggerMessage(LogLevel.Warning, "A sign-in from {Address} gave an unknown token.")]
    private partial void LogFailure(string address);

    [LoggerMessage(LogLevel.Information, "{Name} signed in from {Address}.")]
    private partial void LogSignIn(string? name, string address);

    private async Task<IResult> SignInAsync(HttpContext context, string? returnUrl)
    {
        if (Sessions.IsBrowser(context.User))
        {
            return Return(returnUrl);
        }

        using var room = failures.AttemptAcquire(context, permitCount: 0);
        if (!room.IsAcquired)
        {
            context.Response.Headers.RetryAfter = "60";
            return Page("There were too many wrong tokens. Try again in a minute.", StatusCodes.Status429TooManyRequests);
        }

        if (await TokenInFormAsync(context) is not { } token)
        {
            return Page("This form had expired, or cookies are blocked. Please try again.", StatusCodes.Status400BadRequest);
        }

        var address = RequestLimits.AddressOf(context);
        if (sessions.Identify(token, CookieAuthenticationDefaults.AuthenticationScheme) is not { } identity)
        {
            failures.AttemptAcquire(context).Dispose();
            LogFailure(address);
            return Page("This token is unknown or has been revoked.", StatusCodes.Status403Forbidden);
        }

        await context.SignInAsync(sessions.Begin(identity), new AuthenticationProperties { IsPersistent = true });
        LogSignIn(identity.Name, address);
        return Return(returnUrl);
    }

    /// <summary>Null unless the form is the one that the sign-in page gave to this browser.</summary>
    private async Task<string?> TokenInFormAsync(HttpContext context)
    {
        try
        {
            await antiforgery.ValidateRequestAsync(context);
            return context.Request.HasFormContentType ? (await context.Request.ReadFormAsync(context.RequestAborted))["token"].ToString() : null;
        }
        catch (Exception exception) when (exception is AntiforgeryValidationException or InvalidDataException or IOException)
        {
            return null;
        }
    }
}
