using Gomea.Dashboard.Operation;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Layout;

/// <summary>A component that hears of the server's health every few seconds, until it is disposed.</summary>
public abstract class HealthWatcher : ComponentBase, IDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(2));

    [Inject]
    internal ServerHealth Server { get; set; } = null!;

    public void Dispose()
    {
        timer.Dispose();
        GC.SuppressFinalize(this);
    }

    internal abstract void Hear(Health health);

    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender)
        {
            _ = WatchAsync();
        }
    }

    private async Task WatchAsync()
    {
        while (await timer.WaitForNextTickAsync())
        {
            Hear(await Server.ReadAsync());
        }
    }
}
