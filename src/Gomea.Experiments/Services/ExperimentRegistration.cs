using Gomea.Compute;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Files;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Gomea.Experiments.Work.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Gomea.Experiments.Services;

internal static class ExperimentRegistration
{
    /// <summary>Adds the store, the queue, the worker and the services that pages and the API call.</summary>
    public static IServiceCollection AddExperiments(this IServiceCollection services, Func<IServiceProvider, ServerSettings> settings) => services
        .AddWorker(settings)
        .AddSingleton(provider => new DeviceSurvey(provider.GetRequiredService<DeviceAccess>().Devices, provider.GetRequiredService<ServerSettings>().ThreadsPerRun))
        .AddSingleton<RunResults>()
        .AddSingleton<RunDownloads>()
        .AddSingleton<ComparisonService>()
        .AddSingleton<ExperimentExchange>()
        .AddSingleton<StudyService>()
        .AddSingleton<ExtensionService>()
        .AddHostedService(provider => provider.GetRequiredService<StudyService>())
        .AddHostedService<NewsRelay>();

    /// <summary>Adds the store, the queue and the worker: all that a node without pages needs.</summary>
    public static IServiceCollection AddWorker(this IServiceCollection services, Func<IServiceProvider, ServerSettings> settings)
    {
        services.TryAddSingleton(ExperimentCatalog.Default);
        return services
            .AddSingleton(settings)
            .AddStore()
            .AddSingleton<UploadStore>()
            .AddSingleton<IDataLocator>(provider => provider.GetRequiredService<UploadStore>())
            .AddSingleton(provider => DevicesFor(provider.GetRequiredService<ServerSettings>()))
            .AddSingleton(provider => new RunPlanner(provider.GetRequiredService<ExperimentCatalog>(), provider.GetRequiredService<IDataLocator>())
            {
                Devices = provider.GetRequiredService<DeviceAccess>(),
            })
            .AddSingleton<RunFeed>()
            .AddSingleton<WorkHold>()
            .AddSingleton<RunLedger>()
            .AddSingleton<RunWorker>()
            .AddSingleton<IRunQueue>(provider => provider.GetRequiredService<ServerSettings>().Postgres is null
                ? ActivatorUtilities.CreateInstance<DatabaseRunQueue>(provider)
                : ActivatorUtilities.CreateInstance<QuartzRunQueue>(provider))
            .AddSingleton<WorkerService>()
            .AddSingleton<ExperimentService>()
            .AddHostedService<StoreStartup>()
            .AddHostedService(provider => provider.GetRequiredService<IRunQueue>())
            .AddHostedService<DiskWatch>();
    }

    // Timed choices hold for one machine, so they stay in its own folder.
    private static DeviceAccess DevicesFor(ServerSettings settings)
    {
        var isInCluster = settings.Postgres is not null;
        var devices = isInCluster && settings.Worker.CheckDevices()?.Contains("gpu") == false
            ? new DeviceSet(() => new FoundGpus([], "This worker was told to use no GPU."))
            : DeviceSet.OfThisMachine;
        return new DeviceAccess(devices, new FileBlobStore(settings.DataFolder), settings.ConcurrentRuns) { IsInCluster = isInCluster };
    }
}
