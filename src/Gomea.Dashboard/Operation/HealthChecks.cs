using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Gomea.Dashboard.Operation;

// Anyone may read the descriptions, so they are fixed sentences: no host, path, figure or exception's message.
internal sealed class DatabaseCheck(IDbContextFactory<GomeaDbContext> contexts) : IHealthCheck
{
    public const string Name = "database";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await contexts.ReadAsync(database => database.Runs.AnyAsync(cancellationToken)).WaitAsync(Patience, cancellationToken);
            return HealthCheckResult.Healthy();
        }
        catch (Exception exception)
        {
            return HealthCheckResult.Unhealthy(StoreOutage.Describe(exception) ?? (exception is TimeoutException ? StoreOutage.LostDatabase : "The database cannot be read."), exception);
        }
    }
}

internal sealed class DiskCheck(ServerSettings settings) : IHealthCheck
{
    public const string Name = "disk";

    private const long LowBelow = 1 << 30;

    public static HealthCheckResult Judge(long freeBytes) =>
        freeBytes < DiskWatch.LeastFreeBytes ? HealthCheckResult.Unhealthy(StoreOutage.FullDisk)
        : freeBytes < LowBelow ? HealthCheckResult.Degraded("The disk is nearly full. Delete experiments or other files to make room.")
        : HealthCheckResult.Healthy();

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            return Task.FromResult(Judge(DiskSpace.FreeBytes(settings.DataFolder)));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Task.FromResult(HealthCheckResult.Degraded("The free space on the disk cannot be read.", exception));
        }
    }
}

internal sealed class WorkCheck(WorkerService workers) : IHealthCheck
{
    public const string Name = "work";

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        await workers.HoldAsync(cancellationToken) is { } reason ? HealthCheckResult.Degraded(reason) : HealthCheckResult.Healthy();
}
