using Gomea.Compute;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Files;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Gomea.Experiments.Services;

internal static class ExperimentRegistration
{
    /// <summary>Adds the store, the queue, the worker and the services that pages and the API call.</summary>
    public static IServiceCollection AddExperiments(this IServiceCollection services, Func<IServiceProvider, ServerSettings> settings)
    {
        services.TryAddSingleton(ExperimentCatalog.Default);
        return services
            .AddSingleton(settings)
            .AddStore()
            .AddSingleton<UploadStore>()
            .AddSingleton<IDataLocator>(provider => provider.GetRequiredService<UploadStore>())
            .AddSingleton(provider => new DeviceAccess(DeviceSet.OfThisMachine, new FileBlobStore(provider.GetRequiredService<ServerSettings>().DataFolder), provider.GetRequiredService<ServerSettings>().ConcurrentRuns))
            .AddSingleton(provider => new DeviceSurvey(provider.GetRequiredService<DeviceAccess>().Devices, provider.GetRequiredService<ServerSettings>().ThreadsPerRun))
            .AddSingleton(provider => new RunPlanner(provider.GetRequiredService<ExperimentCatalog>(), provider.GetRequiredService<IDataLocator>())
            {
                Devices = provider.GetRequiredService<DeviceAccess>(),
            })
            .AddSingleton<RunFeed>()
            .AddSingleton<RunLedger>()
            .AddSingleton<IRunQueue, DatabaseRunQueue>()
            .AddSingleton<RunWorker>()
            .AddSingleton<ExperimentService>()
            .AddSingleton<RunResults>()
            .AddSingleton<RunDownloads>()
            .AddSingleton<ComparisonService>()
            .AddSingleton<ExperimentExchange>()
            .AddSingleton<StudyService>()
            .AddHostedService<StoreStartup>()
            .AddHostedService(provider => provider.GetRequiredService<StudyService>())
            .AddHostedService(provider => provider.GetRequiredService<RunWorker>());
    }
}
