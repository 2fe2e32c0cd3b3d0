using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Gomea.Dashboard.Access;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR.Client;

namespace Gomea.Dashboard.Tests.Access;

public sealed class SignInTests(GuardedServer server) : IClassFixture<GuardedServer>
{
    [Fact]
    public async Task A_page_leads_to_sign_in_and_back()
    {
        const string Wanted = "/history?search=a%20%26%20%C3%A9&list=runs";
        using var browser = server.Client();
        var form = (await browser.SendAsync(new HttpRequestMessage(HttpMethod.Get, Wanted) { Headers = { { "Accept", "text/html" } } })).Headers.Location!.OriginalString;
        using var signedIn = await GuardedServer.SignInAsync(browser, $" {server.NewToken().Token}\n", form);

        Assert.Equal(Wanted, signedIn.Headers.Location?.OriginalString);
        Assert.Contains("samesite=lax; httponly", Assert.Single(signedIn.Headers.GetValues("Set-Cookie")), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, (await browser.GetAsync(Wanted)).StatusCode);
    }

    [Theory]
    [InlineData("https://other.example/")]
    [InlineData("//other.example")]
    [InlineData("/\\other.example")]
    [InlineData("/\t/other.example")]
    [InlineData("~//other.example")]
    [InlineData("javascript:alert(1)")]
    [InlineData("/é")]
    public async Task Sign_in_leads_to_no_other_site(string target)
    {
        using var browser = server.Client();

        Assert.Equal("/", (await GuardedServer.SignInAsync(browser, server.NewToken().Token, $"/sign-in?returnUrl={Uri.EscapeDataString(target)}")).Headers.Location?.OriginalString);
    }

    [Fact]
    public async Task A_forged_form_signs_nobody_in_and_a_cookie_alone_changes_nothing()
    {
        var token = server.NewToken().Token;
        using HttpClient browser = server.Client(), script = server.Client(token);
        using var file = new StringContent("""{ "problems": "sphere" }""");

        Assert.Equal(HttpStatusCode.BadRequest, (await browser.PostAsync("/sign-in", new FormUrlEncodedContent([new("token", token)]))).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await GuardedServer.SignInAsync(browser, new string('a', 10_000))).StatusCode);
        await GuardedServer.SignInAsync(browser, token);
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.PostAsync("/api/experiments", file)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.PostAsync("/sign-out", null)).StatusCode);
        Assert.Equal(HttpStatusCode.Created, (await script.PostAsync("/api/experiments", file)).StatusCode);
    }

    [Fact]
    public async Task Signing_out_ends_a_copy_of_the_cookie_but_no_other_session()
    {
        var (token, cookies, copied) = (server.NewToken().Token, new CookieContainer(), new CookieContainer());
        using HttpClient browser = server.Client(cookies: cookies), copy = server.Client(cookies: copied), other = server.Client();
        await GuardedServer.SignInAsync(browser, token);
        await GuardedServer.SignInAsync(other, token);
        copied.SetCookies(server.Address, cookies.GetCookieHeader(server.Address).Replace(';', ','));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(copy));

        using var signedOut = await browser.SendAsync(new HttpRequestMessage(HttpMethod.Post, "/sign-out") { Headers = { { "Origin", server.Origin } } });

        Assert.Equal("/sign-in", signedOut.Headers.Location?.OriginalString);
        Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.Unauthorized, HttpStatusCode.OK), (await StatusAsync(browser), await StatusAsync(copy), await StatusAsync(other)));
    }

    [Fact]
    public async Task Revoking_a_token_ends_its_cookies_and_its_hub_connections()
    {
        var (name, token) = server.NewToken();
        using HttpClient browser = server.Client(), script = server.Client(token);
        await GuardedServer.SignInAsync(browser, token);
        HubConnection[] hubs = [.. new[] { HttpTransportType.WebSockets, HttpTransportType.ServerSentEvents, HttpTransportType.LongPolling }.Select(transport => Hub(token, transport))];
        await using var bystander = Hub(server.NewToken().Token, HttpTransportType.WebSockets);
        await Task.WhenAll(hubs.Append(bystander).Select(hub => hub.StartAsync()));

        server.Tokens.Revoke(name);
        server.Tokens.Add(name);

        Assert.Equal((HttpStatusCode.Unauthorized, HttpStatusCode.Unauthorized), (await StatusAsync(browser), await StatusAsync(script)));
        await Eventually.ReadAsync(() => Task.FromResult(hubs.Count(hub => hub.State != HubConnectionState.Disconnected)), open => open == 0);
        Assert.Equal(HubConnectionState.Connected, bystander.State);
    }

    [Fact]
    public async Task Wrong_tokens_lock_out_their_address_only()
    {
        var token = server.NewToken().Token;
        using HttpClient guesser = server.Client(), neighbour = server.Client();
        guesser.DefaultRequestHeaders.Add("X-Forwarded-For", "192.0.2.1");
        for (var attempt = 0; attempt < SignInRoutes.MostFailuresPerMinute; attempt++)
        {
            Assert.Contains("unknown or has been revoked", await (await GuardedServer.SignInAsync(guesser, "guess")).Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }

        using var refusal = await GuardedServer.SignInAsync(guesser, token);
        Assert.Equal((HttpStatusCode.TooManyRequests, TimeSpan.FromMinutes(1)), (refusal.StatusCode, refusal.Headers.RetryAfter?.Delta));
        Assert.Equal(HttpStatusCode.Redirect, (await GuardedServer.SignInAsync(neighbour, token)).StatusCode);
    }

    [Fact]
    public async Task A_session_outlasts_a_restart_that_brings_new_settings()
    {
        await using var own = new GuardedServer();
        await own.InitializeAsync();
        var cookies = new CookieContainer();
        using var before = own.Client(cookies: cookies);
        await GuardedServer.SignInAsync(before, own.NewToken().Token);
        await own.StopAsync();
        own.Data.Write("appsettings.json", """{ "AllowedHosts": "gomea.example", "Gomea": { "RequestsPerSecond": 1, "RequireSignIn": false } }""");
        await own.InitializeAsync();
        using HttpClient after = own.Client(cookies: cookies), proxied = own.Client(), flood = own.Client(own.NewToken().Token);
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(after));

        using var form = await proxied.SendAsync(new HttpRequestMessage(HttpMethod.Get, "/sign-in")
        {
            Headers = { { "X-Forwarded-Host", "gomea.example" }, { "X-Forwarded-Proto", "https" }, { "Origin", "https://gomea.example" } },
        });
        Assert.Contains("secure", Assert.Single(form.EnsureSuccessStatusCode().Headers.GetValues("Set-Cookie")), StringComparison.Ordinal);

        var answers = Task.WhenEach(Enumerable.Range(0, 3 * RequestLimits.MostWaiting).Select(_ => flood.GetAsync("/healthz")));
        using var refusal = await await answers.FirstAsync(answer => answer is { IsCompletedSuccessfully: true, Result.StatusCode: HttpStatusCode.TooManyRequests });
        Assert.True(refusal.Headers.RetryAfter?.Delta >= TimeSpan.FromSeconds(1));
        Assert.Contains("1 requests a second", (string?)(await refusal.Content.ReadFromJsonAsync<JsonNode>())!["detail"], StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(after));
    }

    private static async Task<HttpStatusCode> StatusAsync(HttpClient client) => (await client.GetAsync("/api/runs")).StatusCode;

    private HubConnection Hub(string token, HttpTransportType transport) =>
        new HubConnectionBuilder().WithUrl(new Uri(server.Address, "/hubs/runs"), transport, hub => hub.AccessTokenProvider = () => Task.FromResult<string?>(token)).Build();
}
