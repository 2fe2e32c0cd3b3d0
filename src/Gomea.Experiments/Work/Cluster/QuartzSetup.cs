using Gomea.Experiments.Store.Postgres;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;
using Quartz;
using Quartz.Impl.AdoJobStore;

namespace Gomea.Experiments.Work.Cluster;

/// <summary>Quartz's clustered store, as each node sets it up.</summary>
internal static class QuartzSetup
{
    /// <summary>A node that has not checked in for this long, beyond its interval, has its runs taken from it.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(7);

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    public static StandaloneSchedulerFactory Build(PostgresAddress address, RunWorker worker, QuartzRunQueue queue, ILoggerFactory logs) => QuartzSchedulerBuilder.Create(quartz =>
    {
        quartz.Services.AddSingleton(logs).AddSingleton(queue);
        quartz.ConfigureScheduler(scheduler =>
        {
            (scheduler.InstanceName, scheduler.InstanceId, scheduler.GenerateInstanceId) = ("gomea", worker.Id, false);
            (scheduler.IdleWaitTime, scheduler.MaxBatchSize, scheduler.PropagateTraceContext) = (Interval, 1, false);
        });
        quartz.UseDefaultThreadPool(worker.Places);
        quartz.UsePersistentStore(store =>
        {
            store.UseDriverDelegate(_ => new Admitting(queue));
            store.UsePostgres(NpgsqlFactory.Instance, ConnectionOf(address));
            store.ProvisionSchema();
            store.ConfigureStore(options => (options.DbRetryInterval, options.CommandTimeout) = (Interval, TimeSpan.FromSeconds(15)));
            store.UseClustering(cluster => (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (Interval, Silence));
        });
    }).Build();

    // A pool of its own, so that no load keeps a check-in waiting. A node that freezes with Quartz's lock is cut off.
    private static string ConnectionOf(PostgresAddress address)
    {
        var parts = new NpgsqlConnectionStringBuilder(address.ConnectionString) { MinPoolSize = 0, MaxPoolSize = 8 };
        parts.Options = $"{parts.Options} -c idle_in_transaction_session_timeout=5s".Trim();
        return parts.ConnectionString;
    }

    /// <summary>Narrows each search for a trigger to the execution groups that this node can take at that moment.</summary>
    private sealed class Admitting(QuartzRunQueue queue) : PostgreSQLDelegate
    {
        public override async ValueTask<List<TriggerAcquireResult>> SelectTriggersToAcquire(
            ConnectionAndTransactionHolder conn, TriggerAcquisitionCriteria criteria, CancellationToken cancellationToken = default) =>
            await queue.AdmittedGroupsAsync(cancellationToken) is { Count: > 0 } groups
                ? await base.SelectTriggersToAcquire(conn, criteria with { ServedExecutionGroups = [.. groups.Select(ExecutionGroupScope.Named)] }, cancellationToken)
                : [];
    }
}
