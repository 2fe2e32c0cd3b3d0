using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Postgres;
using Microsoft.Extensions.Hosting;

namespace Gomea.Experiments.Store;

/// <summary>Takes the store into use and brings it up to date, before anything else starts.</summary>
internal sealed class StoreStartup(ServerSettings settings, IBlobStore blobs, ExperimentService experiments) : IHostedService, IDisposable
{
    private DataFolderLock? folderLock;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        folderLock = settings.Postgres is null ? new DataFolderLock(settings) : null;
        await StoreSchema.UpgradeAsync(settings, cancellationToken);
        await StoreSchema.ExplainAsync(settings, async () =>
        {
            await experiments.DeleteForgottenUploadsAsync();
            (blobs as PostgresBlobStore)?.DeleteUnfinished();
        });
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => folderLock?.Dispose();
}
