using Quartz;

namespace Gomea.Experiments.Work.Cluster;

/// <summary>What Quartz fires for a <see cref="Ticket"/>. Its store holds this type's full name.</summary>
internal sealed class RunJob(QuartzRunQueue queue) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await queue.RunAsync(context.JobDetail.Key.Name, context.Recovering);
}
