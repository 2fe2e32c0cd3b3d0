using System.Net;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.Extensions.Primitives;

namespace Gomea.Dashboard.Access;

/// <summary>Where the server listens, and what follows from that: whether it asks for sign-in, and which names it answers to.</summary>
internal sealed class Listening
{
    public const string RequireSignInKey = $"{ServerSettings.Section}:RequireSignIn";

    private const string DefaultUrl = "http://127.0.0.1:5080";

    private readonly List<StringSegment> hosts = ["localhost", "127.0.0.1", "[::1]"];

    public Listening(IConfiguration settings)
    {
        Urls = Split(settings[WebHostDefaults.ServerUrlsKey]) is { Length: > 0 } given ? given : [DefaultUrl];
        var endpoints = settings.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? "");
        BindingAddress[] addresses = [.. Urls.Concat(endpoints).Select(Parse)];
        if (addresses.FirstOrDefault(address => address.Scheme == "https") is { } secure)
        {
            Certificates.Check(settings, secure);
        }

        var shared = addresses.Where(address => !IsLoopback(address.Host)).ToList();
        Unencrypted = shared.Find(address => address is { Scheme: "http", IsUnixPipe: false, IsNamedPipe: false })?.ToString();
        SignInCause = shared is [var first, ..] ? $"{first} is not a loopback address" : IsAskedFor(settings[RequireSignInKey]) ? "Sign-in is required" : null;
        hosts.AddRange([.. Split(settings["AllowedHosts"]), .. addresses.Select(address => address.Host).Where(host => host is not ("*" or "+"))]);
        if (NeedsSignIn)
        {
            hosts.AddRange([Dns.GetHostName(), Environment.MachineName, $"{Environment.MachineName}.local"]);
        }
    }

    public string[] Urls { get; }

    /// <summary>Why everyone must sign in, or null where the server is this machine's user's alone.</summary>
    public string? SignInCause { get; }

    public bool NeedsSignIn => SignInCause is not null;

    /// <summary>An address at which tokens would cross the network as plain text, if there is one.</summary>
    public string? Unencrypted { get; }

    /// <summary>Another site can point a name of its own at this server, but cannot pass for a bare address.</summary>
    public bool AnswersTo(HostString host) => host.HasValue && (HostString.MatchesAny(host.Value, hosts) || (NeedsSignIn && IPAddress.TryParse(host.Host, out _)));

    private static string[] Split(string? list) => list?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static bool IsLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    // A misspelt "yes" must not leave the server open.
    private static bool IsAskedFor(string? text) =>
        !string.IsNullOrEmpty(text) && (bool.TryParse(text, out var isAsked) ? isAsked : throw new InputException($"{RequireSignInKey} is true or false, not '{text}'."));

    private static BindingAddress Parse(string url)
    {
        try
        {
            if (BindingAddress.Parse(url) is { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= ushort.MaxValue } address and not { Host: "localhost", Port: 0 })
            {
                return address;
            }
        }
        catch (FormatException)
        {
            // Refused below, with an example.
        }

        throw new InputException($"'{url}' is not an address to listen on, such as {DefaultUrl}.");
    }
}
