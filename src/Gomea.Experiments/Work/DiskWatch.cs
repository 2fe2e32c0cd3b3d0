using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Microsoft.Extensions.Hosting;

namespace Gomea.Experiments.Work;

/// <summary>Holds work just before the data folder's disk is full, while there is still room to delete an experiment.</summary>
internal sealed class DiskWatch(ServerSettings settings, WorkHold hold) : BackgroundService
{
    public const long LeastFreeBytes = 32 << 20;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(WorkHold.RetryDelay);
        do
        {
            hold.Set(this, IsNearlyFull() ? StoreOutage.FullDisk : null, null);
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private bool IsNearlyFull()
    {
        try
        {
            return DiskSpace.FreeBytes(settings.DataFolder) < LeastFreeBytes;
        }
        catch (Exception exception) when (exception is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
