using System.Globalization;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.SignalR;

namespace Gomea.Dashboard.Api;

/// <summary>
/// Sends each client <see cref="UpdateMethod"/> with the latest news of the runs that changed, narrowed by <c>?run=</c> or
/// <c>?experiment=</c>. Each client has its own watch, so one that stalls holds up nobody else.
/// </summary>
internal sealed class RunsHub(RunFeed feed) : Hub
{
    public const string UpdateMethod = "RunsUpdated";

    public override Task OnConnectedAsync()
    {
        var (run, experiment) = (IdOf("run"), IdOf("experiment"));
        var watch = feed.Watch(update => (run ?? update.RunId) == update.RunId && (experiment ?? update.ExperimentId) == update.ExperimentId);
        _ = SendAllAsync(watch, Clients.Caller, Context.ConnectionAborted);
        return Task.CompletedTask;
    }

    private static async Task SendAllAsync(RunWatch watch, IClientProxy client, CancellationToken disconnected)
    {
        using (watch)
        {
            try
            {
                await foreach (var updates in watch.ReadAllAsync(disconnected))
                {
                    await client.SendAsync(UpdateMethod, updates, disconnected);
                }
            }
            catch (OperationCanceledException)
            {
                // The client has gone.
            }
        }
    }

    private long? IdOf(string key) => Context.GetHttpContext()?.Request.Query[key] switch
    {
        null or [] => null,
        [var text] when long.TryParse(text, CultureInfo.InvariantCulture, out var id) => id,
        _ => throw new HubException($"'{key}' takes one id. A connection follows one run, one experiment, or all."),
    };
}
