using System.Net;
using System.Net.WebSockets;
using System.Text.RegularExpressions;
using Gomea.Dashboard.Access;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;

namespace Gomea.Dashboard.Tests.Access;

public sealed class RouteTests(GuardedServer server) : IClassFixture<GuardedServer>
{
    [Theory]
    [InlineData(null)]
    [InlineData("gomea_000000000000000000000000000000000000000000000000")]
    public async Task Every_route_but_sign_in_its_assets_and_the_health_check_refuses_a_stranger(string? token)
    {
        using var stranger = server.Client(token);
        var routes = (
            from route in server.App.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            from method in route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST", "DELETE"]
            select (Method: method, Path: PathFor(route.RoutePattern))).Append((Method: "GET", Path: "/no-such-route")).Distinct().ToList();
        SortedSet<string> open = new(StringComparer.Ordinal);
        foreach (var (method, path) in routes)
        {
            using var response = await stranger.SendAsync(new HttpRequestMessage(HttpMethod.Parse(method), path));
            if (response.StatusCode != HttpStatusCode.Unauthorized)
            {
                open.Add(path);
            }
        }

        var assets = Regex.Matches(await stranger.GetStringAsync("/sign-in"), "(?:href|src)=\"([^\"]+)").Select(link => link.Groups[1].Value);
        Assert.Equal(assets.Concat(["/healthz", "/sign-in"]).Distinct().Order(StringComparer.Ordinal), open);
        Assert.Subset(
            routes.Select(route => route.Path).ToHashSet(),
            new HashSet<string> { "/", "/runs/1", "/_blazor", "/_blazor/negotiate", "/hubs/runs", "/openapi/1.json", "/api/experiments/1/export", "/js/chart.js" });
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/api/experiments")]
    [InlineData("/openapi/v1.json")]
    [InlineData("/js/chart.js")]
    [InlineData("/css/sign-in.css")]
    public async Task A_token_opens_a_route_whose_answer_has_the_protective_headers(string path)
    {
        using var script = server.Client(server.NewToken().Token);
        using var response = (await script.GetAsync(path)).EnsureSuccessStatusCode();
        var policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));

        Assert.NotEmpty(await response.Content.ReadAsStringAsync());
        Assert.All(["default-src 'none';", "script-src 'self';", "frame-ancestors 'none'"], rule => Assert.Contains(rule, policy, StringComparison.Ordinal));
        Assert.Equal(["nosniff"], response.Headers.GetValues("X-Content-Type-Options"));
    }

    [Theory]
    [InlineData("Host", "other.example", HttpStatusCode.BadRequest)]
    [InlineData("X-Forwarded-Host", "other.example", HttpStatusCode.BadRequest)]
    [InlineData("Host", "192.0.2.7:5080", HttpStatusCode.OK)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden)]
    public async Task Other_names_and_other_sites_are_refused_even_with_a_token(string header, string value, HttpStatusCode status)
    {
        using var script = server.Client(server.NewToken().Token);

        Assert.Equal(status, (await script.SendAsync(new HttpRequestMessage(HttpMethod.Get, "/api/runs") { Headers = { { header, value } } })).StatusCode);
    }

    [Theory]
    [InlineData("/hubs/runs")]
    [InlineData("/_blazor")]
    public async Task A_socket_needs_a_credential_and_the_servers_own_origin(string path)
    {
        var token = server.NewToken().Token;
        using ClientWebSocket stranger = await ConnectAsync(path, null), foreign = await ConnectAsync(path, token, "http://other.example"), own = await ConnectAsync(path, token, server.Origin);

        Assert.Equal([401, 403, 101], new[] { stranger, foreign, own }.Select(socket => (int)socket.HttpStatusCode));
    }

    [Fact]
    public async Task Connections_past_the_limit_are_refused_until_one_closes()
    {
        var token = server.NewToken().Token;
        List<ClientWebSocket> sockets = [];
        while (sockets.Count <= RequestLimits.MostConnections)
        {
            sockets.Add(await ConnectAsync("/hubs/runs", token));
        }

        using var other = await ConnectAsync("/hubs/runs", server.NewToken().Token);
        Assert.Equal((WebSocketState.Open, WebSocketState.Open, HttpStatusCode.TooManyRequests), (other.State, sockets[^2].State, sockets[^1].HttpStatusCode));
        Assert.Equal(["10"], sockets[^1].HttpResponseHeaders!["Retry-After"]);

        sockets[0].Dispose();
        sockets.Add(await Eventually.ReadAsync(() => ConnectAsync("/hubs/runs", token), socket => socket.State == WebSocketState.Open));
        sockets.ForEach(socket => socket.Dispose());
    }

    private static string PathFor(RoutePattern pattern) => "/" + string.Join('/', pattern.PathSegments.Select(segment => string.Concat(segment.Parts.Select(part => part switch
    {
        RoutePatternLiteralPart literal => literal.Content,
        RoutePatternSeparatorPart separator => separator.Content,
        RoutePatternParameterPart { IsCatchAll: true } => "1.txt",
        _ => "1",
    }))));

    /// <summary>A socket that is open, or that tells why not.</summary>
    private async Task<ClientWebSocket> ConnectAsync(string path, string? token, string? origin = null)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        foreach (var (header, value) in new[] { ("Authorization", token is null ? null : $"Bearer {token}"), ("Origin", origin) }.Where(header => header.Item2 is not null))
        {
            socket.Options.SetRequestHeader(header, value);
        }

        try
        {
            await socket.ConnectAsync(new Uri($"ws://{server.Address.Authority}{path}"), default);
            await socket.SendAsync("{\"protocol\":\"json\",\"version\":1}\u001e"u8.ToArray(), WebSocketMessageType.Text, endOfMessage: true, default);
        }
        catch (WebSocketException)
        {
            // Its status has the refusal.
        }

        return socket;
    }
}
