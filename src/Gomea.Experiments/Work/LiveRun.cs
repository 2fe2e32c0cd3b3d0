using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;

namespace Gomea.Experiments.Work;

/// <summary>A run that is under way in this process.</summary>
internal sealed class LiveRun : IDisposable
{
    private readonly RunFeed feed;
    private readonly RunSummary planned;
    private readonly Lock publishing = new();
    private volatile RunProgress? latest;
    private LiveValidation? validation;
    private RunUpdate? published;

    public LiveRun(RunSummary planned, Runner runner, RunFeed feed)
    {
        (this.planned, Runner, this.feed) = (planned, runner, feed);
        runner.Watcher = Publish;
    }

    public Runner Runner { get; }

    /// <summary>The last news, or null before the first.</summary>
    public RunUpdate? Latest => Volatile.Read(ref published);

    public RunSummary Summary => latest is { } progress ? Runner.SummaryAt(progress.Point, progress.Share) : Runner.SummaryAt(null, 0);

    /// <summary>The kept history, and after it the latest state.</summary>
    public RunHistory History
    {
        get
        {
            var history = Runner.History;
            if (latest is not { Point: var point, Front: var front } || (history.Points is [.., var last] && last.Evaluations >= point.Evaluations))
            {
                return history;
            }

            return history with
            {
                Points = [.. history.Points, point],
                Fronts = front is null ? history.Fronts : [.. history.Fronts, new FrontFrame(point.Generations, point.Evaluations, point.Seconds, front)],
            };
        }
    }

    public void Dispose()
    {
        validation?.Dispose();
        Runner.Dispose();
    }

    private void Publish(RunProgress progress)
    {
        var (point, before) = (progress.Point, latest?.Point);
        var seconds = point.Seconds - (before?.Seconds ?? 0);
        latest = progress;
        Publish(last => new RunUpdate(planned.Id, planned.ExperimentId!.Value, RunStatus.Running)
        {
            Progress = progress.Share,
            Latest = point,
            Front = progress.Front,
            Validation = last?.Validation,
            EvaluationsPerSecond = seconds > 0 ? (point.Evaluations - (before?.Evaluations ?? 0)) / seconds : 0,
        });
        if (before is null && Runner.CreateGauge() is { } gauge)
        {
            validation = new LiveValidation(gauge, measured => Publish(last => last! with { Validation = measured }));
        }

        validation?.Offer(progress.Front ?? []);
    }

    private void Publish(Func<RunUpdate?, RunUpdate> next)
    {
        lock (publishing)
        {
            feed.PublishProgress(published = next(published));
        }
    }
}
