using System.Net;
using Gomea.Optimization;

namespace Gomea.Dashboard.Api;

/// <summary>Keeps the server to this machine's user, as it has no sign-in. <c>AllowedHosts</c> checks the Host header.</summary>
internal static class LocalAccess
{
    private const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>Gives the server its default address, and refuses any that is not loopback.</summary>
    public static void ListenOnLoopback(this WebApplicationBuilder builder)
    {
        var urls = builder.Configuration[WebHostDefaults.ServerUrlsKey]?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } given ? given : [DefaultUrl];
        var endpoints = builder.Configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? "");
        foreach (var url in urls.Concat(endpoints))
        {
            Check(url);
        }

        builder.WebHost.UseUrls(urls);
    }

    /// <summary>A page of another site may make the user's browser send requests here, which then carry its origin.</summary>
    public static Task RefuseOtherSitesAsync(HttpContext context, RequestDelegate next) =>
        context.Request.Headers.Origin is [var origin, ..] && !string.Equals(origin, $"{context.Request.Scheme}://{context.Request.Host}", StringComparison.OrdinalIgnoreCase)
            ? Results.Problem("Requests from pages of other sites are refused.", statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context)
            : next(context);

    private static void Check(string url)
    {
        if (Parse(url) is not { Scheme: "http", PathBase: "", Port: >= 0 and <= ushort.MaxValue } address || address is { Host: "localhost", Port: 0 })
        {
            throw new InputException($"'{url}' is not an address to listen on, such as {DefaultUrl}.");
        }

        if (!address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) && !(IPAddress.TryParse(address.Host, out var ip) && IPAddress.IsLoopback(ip)))
        {
            throw new InputException($"'{url}' is not a loopback address. The dashboard has no sign-in, so it listens on 127.0.0.1, [::1] or localhost only; reach it from elsewhere through an SSH tunnel.");
        }
    }

    private static BindingAddress? Parse(string url)
    {
        try
        {
            return BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
