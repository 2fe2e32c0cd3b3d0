using System.Diagnostics;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Gomea.Dashboard.Operation;

/// <param name="Status">ok, degraded or failing.</param>
/// <param name="Message">What is wrong, if anything.</param>
internal sealed record HealthPart(string Status, string? Message);

/// <param name="Status">The worst of the checks'.</param>
internal sealed record Health(string Status, IReadOnlyDictionary<string, HealthPart> Checks)
{
    public const string Ok = "ok";
    public const string Failing = "failing";
}

/// <summary>The health checks' latest answer, which <c>/healthz</c> and all open pages share. Each change is logged once.</summary>
internal sealed partial class ServerHealth(HealthCheckService checks, ILogger<ServerHealth> log)
{
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly Dictionary<string, string?> logged = [];
    private Task<Health>? latest;
    private long answeredAt;

    public static void AddTo(IServiceCollection services) => services.AddSingleton<ServerHealth>().AddHealthChecks()
        .AddCheck<DatabaseCheck>(DatabaseCheck.Name)
        .AddCheck<DiskCheck>(DiskCheck.Name)
        .AddCheck<WorkCheck>(WorkCheck.Name);

    public static async Task<IResult> AnswerAsync(ServerHealth server, HttpResponse response)
    {
        var health = await server.ReadAsync();
        response.Headers.CacheControl = "no-store";
        return Results.Json(health, statusCode: health.Status == Health.Failing ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK);
    }

    public Task<Health> ReadAsync()
    {
        lock (gate)
        {
            return latest is null || (latest.IsCompleted && Stopwatch.GetElapsedTime(answeredAt) > Freshness) ? latest = Task.Run(CheckAsync) : latest;
        }
    }

    private static string WordFor(HealthStatus status) => status switch { HealthStatus.Healthy => Health.Ok, HealthStatus.Degraded => "degraded", _ => Health.Failing };

    private async Task<Health> CheckAsync()
    {
        var report = await checks.CheckHealthAsync();
        foreach (var (name, entry) in report.Entries.Where(check => check.Value.Description != logged.GetValueOrDefault(check.Key)))
        {
            logged[name] = entry.Description;
            LogChange(name, entry.Description ?? "All is well again.", entry.Exception);
        }

        answeredAt = Stopwatch.GetTimestamp();
        return new Health(WordFor(report.Status), report.Entries.ToDictionary(check => check.Key, check => new HealthPart(WordFor(check.Value.Status), check.Value.Description)));
    }

    [LoggerMessage(LogLevel.Warning, "Health of the {Check}: {Finding}")]
    private partial void LogChange(string check, string finding, Exception? exception);
}
