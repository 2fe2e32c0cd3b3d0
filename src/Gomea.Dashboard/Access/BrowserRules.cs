namespace Gomea.Dashboard.Access;

/// <summary>Keeps the pages of other sites from using the user's browser against this server.</summary>
internal static class BrowserRules
{
    // MudBlazor and Plotly write styles into the page, and Plotly draws a chart into an image to save it.
    private const string ContentPolicy = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; connect-src 'self'; "
        + "base-uri 'self'; form-action 'self'; frame-ancestors 'none'";

    public static Task AddHeadersAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(() =>
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = ContentPolicy;
            headers.XContentTypeOptions = "nosniff";
            headers.XFrameOptions = "DENY";

            // Under "no-referrer" a browser would hide the origin of our own forms too.
            headers["Referrer-Policy"] = "same-origin";
            headers["Cross-Origin-Resource-Policy"] = "same-origin";
            headers["Permissions-Policy"] = "camera=(), microphone=(), geolocation=()";
            headers.TryAdd("Cache-Control", "no-store");
            return Task.CompletedTask;
        });
        return next(context);
    }

    public static Task CheckHostAsync(HttpContext context, RequestDelegate next) => context.RequestServices.GetRequiredService<Listening>().AnswersTo(context.Request.Host)
        ? next(context)
        : Results.Problem($"This server does not answer to the name '{context.Request.Host.Host}'. Its owner can add that to AllowedHosts in the settings.", statusCode: StatusCodes.Status400BadRequest)
            .ExecuteAsync(context);

    /// <summary>
    /// A browser names the page's origin in every request that can change something or open a socket, and a page cannot
    /// forge that. A script names none, and passes unless it relies on a browser's cookie.
    /// </summary>
    public static Task RefuseOtherSitesAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var isReading = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        var isFollowedLink = isReading && request.Headers["Sec-Fetch-Mode"] == "navigate" && request.Headers["Sec-Fetch-Dest"] == "document";
        var own = $"{request.Scheme}://{request.Host}";
        var fault = request.Headers.Origin switch
        {
            [var origin, ..] => own.Equals(origin, StringComparison.OrdinalIgnoreCase) ? null
                : $"Requests from pages of other sites are refused. This server takes itself for {own}; a proxy in front of it must send X-Forwarded-Proto and X-Forwarded-Host.",
            _ when !isFollowedLink && request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] => "Requests from pages of other sites are refused.",
            _ when !isReading && Sessions.IsBrowser(context.User) => "A cookie lets only the dashboard's own pages change things. A script sends 'Authorization: Bearer TOKEN'.",
            _ => null,
        };
        return fault is null ? next(context) : Results.Problem(fault, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
    }
}
