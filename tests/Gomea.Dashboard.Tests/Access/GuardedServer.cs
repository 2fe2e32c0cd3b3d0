using System.Net;
using System.Text.RegularExpressions;
using Gomea.Dashboard.Access;
using Gomea.Dashboard.Hosting;
using Microsoft.AspNetCore.Builder;

namespace Gomea.Dashboard.Tests.Access;

/// <summary>The web application in this process, on a free loopback port, with sign-in required.</summary>
public sealed partial class GuardedServer : IAsyncLifetime
{
    private int tokenCount;

    internal ScratchFolder Data { get; } = new();

    internal WebApplication App { get; private set; } = null!;

    internal Tokens Tokens => new(new AccessFolder(Data.Root));

    internal Uri Address => new(App.Urls.Single());

    internal string Origin => Address.GetLeftPart(UriPartial.Authority);

    public async ValueTask InitializeAsync()
    {
        NewToken();
        App = DashboardHost.Build(DashboardHost.CreateBuilder(
            ["--urls=http://127.0.0.1:0", $"--Gomea:Data={Data.Root}", "--Gomea:Threads=1", "--Gomea:RequireSignIn=true", "--Logging:LogLevel:Default=Error"]));
        await App.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Data.Dispose();
    }

    internal async Task StopAsync()
    {
        await App.StopAsync();
        await App.DisposeAsync();
    }

    internal (string Name, string Token) NewToken()
    {
        var name = $"user {++tokenCount}";
        return (name, Tokens.Add(name));
    }

    /// <summary>A client that keeps cookies, and follows no redirect.</summary>
    internal HttpClient Client(string? token = null, CookieContainer? cookies = null) =>
        new(new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false, CookieContainer = cookies ?? new() })
        {
            BaseAddress = Address,
            DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
        };

    /// <summary>Fills in the sign-in page, as a browser would.</summary>
    internal static async Task<HttpResponseMessage> SignInAsync(HttpClient browser, string token, string path = "/sign-in")
    {
        var proof = FormProof().Match(await browser.GetStringAsync(path)).Groups[1].Value;
        return await browser.PostAsync(path, new FormUrlEncodedContent([new("token", token), new("__RequestVerificationToken", proof)]));
    }

    [GeneratedRegex("""name="__RequestVerificationToken" value="([^"]+)""")]
    private static partial Regex FormProof();
}
