using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Workers;

/// <summary>A component that shows what sends no news, such as a worker that falls silent. It outlasts an outage of the store.</summary>
public abstract class PollingComponent : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource showing = new();

    [Inject]
    internal WorkerService Workers { get; set; } = null!;

    [Inject]
    internal TimeProvider Time { get; set; } = null!;

    /// <summary>Whether the store could not be read the last time.</summary>
    protected bool IsOutOfDate { get; private set; }

    protected virtual TimeSpan Interval => TimeSpan.FromSeconds(2);

    public void Dispose()
    {
        showing.Cancel();
        showing.Dispose();
        GC.SuppressFinalize(this);
    }

    protected abstract Task LoadAsync(CancellationToken token);

    protected override void OnInitialized() => _ = PollAsync(showing.Token);

    private async Task PollAsync(CancellationToken token)
    {
        try
        {
            while (true)
            {
                try
                {
                    await LoadAsync(token);
                    IsOutOfDate = false;
                }
                catch (Exception error) when (StoreOutage.Describe(error) is not null)
                {
                    IsOutOfDate = true;
                }

                StateHasChanged();
                await Task.Delay(Interval, Time, token);
            }
        }
        catch (Exception error)
        {
            if (!token.IsCancellationRequested)
            {
                await DispatchExceptionAsync(error);
            }
        }
    }
}
