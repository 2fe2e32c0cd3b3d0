using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Tests.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Gomea.Experiments.Tests.Doubles;

/// <summary>The store, the queue and the worker on a data folder, as the server has them.</summary>
internal sealed class Backend(ServiceProvider services) : IAsyncDisposable
{
    private readonly Stack<IHostedService> started = [];

    public ExperimentService Experiments => Get<ExperimentService>();

    public RunResults Results => Get<RunResults>();

    public WorkerService Workers => Get<WorkerService>();

    public static async Task<Backend> StartAsync(
        ScratchFolder data,
        ExperimentCatalog? catalog = null,
        bool withWorker = true,
        TestDatabase? database = null,
        Func<ServerSettings, ServerSettings>? adjust = null,
        IBlobStore? blobs = null)
    {
        database ??= TestContext.Current.TestClassInstance is IOnPostgres ? await TestDatabase.OfAsync(data) : null;
        var settings = new ServerSettings { Data = data.Root, Database = database?.ConnectionString, Threads = 1 };
        var parts = new ServiceCollection().AddLogging().AddSingleton(catalog ?? ExperimentCatalog.Default).AddExperiments(_ => adjust?.Invoke(settings) ?? settings);
        var services = (blobs is null ? parts : parts.AddSingleton(blobs)).BuildServiceProvider();
        var backend = new Backend(services);
        foreach (var service in services.GetServices<IHostedService>().Where(service => withWorker || service is not BackgroundService))
        {
            await service.StartAsync(default);
            backend.started.Push(service);
        }

        return backend;
    }

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    public Task<long> SubmitAsync(string text) => Experiments.SubmitAsync(Bench.Json(text));

    /// <summary>Waits until the experiment's runs have these statuses, in order.</summary>
    public Task<IReadOnlyList<RunSummary>> RunsWhenAsync(long id, params RunStatus[] statuses) =>
        Eventually.ReadAsync(() => Experiments.GetRunsAsync(id), runs => runs.Select(run => run.Status).SequenceEqual(statuses));

    public Task<RunSummary?> RunWhenAsync(long runId, Func<RunSummary, bool> wanted) => Eventually.ReadAsync(() => Experiments.GetRunAsync(runId), run => wanted(run!));

    public async ValueTask DisposeAsync()
    {
        foreach (var service in started)
        {
            await service.StopAsync(default);
        }

        await services.DisposeAsync();
    }
}
