using System.Globalization;
using System.Threading.RateLimiting;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.SignalR;

namespace Gomea.Dashboard.Access;

/// <summary>What one caller may ask of the server. A caller is a token, or else an address.</summary>
internal static class RequestLimits
{
    public const string RateKey = $"{ServerSettings.Section}:RequestsPerSecond";

    /// <summary>To the runs' hub, and as many again for pages.</summary>
    public const int MostConnections = 200;

    /// <summary>Past the rate this many requests wait, so a script that asks one thing at a time is slowed and never refused.</summary>
    public const int MostWaiting = 50;

    private const int UsualRate = 500;
    private const int MostRate = 1_000_000;
    private const int BurstSeconds = 4;

    public static string AddressOf(HttpContext context) => context.Connection.RemoteIpAddress?.ToString() ?? "a local socket";

    public static void AddRequestLimits(this IServiceCollection services, IConfiguration settings)
    {
        var rate = settings[RateKey] is not { Length: > 0 } text ? UsualRate
            : int.TryParse(text, CultureInfo.InvariantCulture, out var given) && given is >= 1 and <= MostRate ? given
            : throw new InputException($"{RateKey} is a whole number from 1 to {MostRate}, not '{text}'.");
        services.AddRateLimiter(limits =>
        {
            limits.GlobalLimiter = PartitionedRateLimiter.CreateChained(
                PartitionedRateLimiter.Create<HttpContext, (string, Type?)>(Connections),
                PartitionedRateLimiter.Create((HttpContext context) => Requests(context, rate)));
            limits.OnRejected = (refusal, _) => RefuseAsync(refusal, rate);
        });
    }

    private static string CallerOf(HttpContext context) => Sessions.TokenHashOf(context.User) ?? AddressOf(context);

    private static RateLimitPartition<string> Requests(HttpContext context, int rate) => RateLimitPartition.GetTokenBucketLimiter(CallerOf(context), _ =>
    {
        var step = Math.Max(1, rate / 10);
        return new() { TokenLimit = BurstSeconds * rate, TokensPerPeriod = step, ReplenishmentPeriod = TimeSpan.FromSeconds((double)step / rate), QueueLimit = MostWaiting };
    });

    // Under every transport, a connection keeps one request open on which it listens. Its other requests are POST and DELETE.
    private static RateLimitPartition<(string, Type?)> Connections(HttpContext context) =>
        context.GetEndpoint()?.Metadata is { } route && route.GetMetadata<HubMetadata>() is { } hub && route.GetMetadata<NegotiateMetadata>() is null
        && (HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsConnect(context.Request.Method))
            ? RateLimitPartition.GetConcurrencyLimiter<(string, Type?)>((CallerOf(context), hub.HubType), _ => new() { PermitLimit = MostConnections })
            : RateLimitPartition.GetNoLimiter<(string, Type?)>(("", null));

    private static async ValueTask RefuseAsync(OnRejectedContext refusal, int rate)
    {
        var isRate = refusal.Lease.TryGetMetadata(MetadataName.RetryAfter, out var wait);
        refusal.HttpContext.Response.Headers.RetryAfter = $"{(isRate ? Math.Max(1, (int)Math.Ceiling(wait.TotalSeconds)) : 10)}";
        var cause = isRate ? $"This passes the limit of {rate} requests a second ({RateKey})." : $"This passes the limit of {MostConnections} open connections. Close some first.";
        await Results.Problem(cause, statusCode: StatusCodes.Status429TooManyRequests).ExecuteAsync(refusal.HttpContext);
    }
}
