using System.Diagnostics;
using Gomea.Compute;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Resuming;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Running;

/// <param name="Result">Null for a run that failed, or that was cancelled before it began.</param>
/// <param name="Failure">What made the run fail, for a log.</param>
internal sealed record RunOutcome(RunSummary Summary, RunHistory History, RunResult? Result, Exception? Failure = null);

/// <summary>The loop of one run, for the command line and the worker alike: <see cref="Advance"/> until it ends, then <see cref="Finish"/>.</summary>
internal sealed class Runner(RunSummary planned, RunPlanner planner, int threads) : IDisposable
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(150);

    // Reports wait this many times as long as they take, which bounds their share of the wall time.
    private const int RestPerReport = 50;

    private readonly StopRules stop = planned.Stop;
    private readonly RunClock clock = new(planned.Stop.Seconds);
    private readonly WorkerTeam workers = new(threads);
    private readonly DevicePlacement placement = new(planned, planner.Devices, threads);
    private volatile Search? search;
    private volatile Resumption? resumption;
    private DateTime startedAt = DateTime.UtcNow;
    private IReadOnlyList<Solution>? confirmed;
    private StopReason? reason;
    private Exception? failure;
    private HistoryPoint? firstReported;
    private long reportedAt;
    private TimeSpan rest;

    /// <summary>Hears of the run a few times a second, on the run's thread, so it must return at once.</summary>
    public Action<RunProgress>? Watcher { get; set; }

    /// <summary>Where the run resumes from and saves to. Without any it starts from its seed.</summary>
    public Checkpoints? Checkpoints { get; init; }

    /// <summary>Why the last checkpoint could not be read or written. The run's state is intact.</summary>
    public Exception? StoreFault => resumption?.StoreFault;

    /// <summary>The history so far. Any thread may ask.</summary>
    public RunHistory History => search is { } run ? run.Recorder.History with { Linkage = run.LinkageRecorder.Frames, Trail = Trails.Shown(run.Optimizer, run.Setup) } : RunHistory.Empty;

    /// <summary>
    /// Runs until a stop rule or a failure, and then returns true. Cancellation breaks off a generation. A pause or a
    /// <see cref="StoreFault"/> comes between two, so a run that is advanced again goes on as if nothing had happened.
    /// </summary>
    public bool Advance(Func<bool>? shouldPause, CancellationToken cancellation)
    {
        try
        {
            if (search is null && !Resume())
            {
                return false;
            }

            while (reason is null && !cancellation.IsCancellationRequested)
            {
                search ??= Begin();
                reason = Step(search, cancellation);
                if (reason is null && !cancellation.IsCancellationRequested)
                {
                    var pauses = shouldPause?.Invoke() == true;
                    if (((pauses || Checkpoints?.IsDue == true) && !Save()) || pauses)
                    {
                        Report(search);
                        return false;
                    }
                }

                if (Watcher is not null && reason is null && Stopwatch.GetElapsedTime(reportedAt) >= rest)
                {
                    Report(search);
                }
            }
        }
        catch (Exception exception)
        {
            failure = exception;
        }

        clock.Stop();
        return reason is not null || failure is not null;
    }

    /// <summary>For the <see cref="Watcher"/>: what measures the front by validation data, if the problem has any.</summary>
    public FrontGauge? CreateGauge() => search?.Setup.CreateGauge(search.Optimizer);

    /// <summary>Takes a checkpoint of a run that stands between two generations. False on a <see cref="StoreFault"/>.</summary>
    public bool Save() => search is null || resumption?.Save(search, clock.Seconds, startedAt) != false;

    /// <summary>The run's summary at a point of its history.</summary>
    public RunSummary SummaryAt(HistoryPoint? point, double progress) => placement.Describe(planned) with
    {
        Status = RunStatus.Running,
        StartedAt = startedAt,
        Threads = threads,
        ResumedFrom = resumption?.From?.Generations,
        Progress = progress,
        Evaluations = point?.Evaluations ?? 0,
        Generations = point?.Generations ?? 0,
        Seconds = point?.Seconds ?? 0,
        Best = point?.Best,
        Igd = point?.Igd,
        Hypervolume = point?.Hypervolume,
        ReferencePoint = (search?.Recorder as FrontRecorder)?.Indicators.ReferencePoint,
        LinkageModel = search?.Linkage?.Name,
        LinkageReason = search?.Linkage?.Reason,
    };

    /// <summary>Evaluates the last solutions in full and lets the problem finish them. Without a stop rule the run counts as cancelled.</summary>
    public RunOutcome Finish()
    {
        try
        {
            if (failure is null && search is not null)
            {
                return Conclude(search);
            }
        }
        catch (Exception exception)
        {
            failure = exception;
        }

        var summary = SummaryAt(History.Points is [.., var last] ? last : null, 0) with
        {
            Status = failure is null ? RunStatus.Cancelled : RunStatus.Failed,
            Error = failure is null ? null : Explain(failure),
            FinishedAt = DateTime.UtcNow,
        };
        return new RunOutcome(summary, History, null, failure);
    }

    public void Dispose()
    {
        (search?.Optimizer as IDisposable)?.Dispose();
        placement.Dispose();
        clock.Dispose();
        workers.Dispose();
    }

    private static string Explain(Exception exception) => exception switch
    {
        InputException or DeviceException => exception.Message,
        OutOfMemoryException => "There was not enough memory. Use fewer variables, a smaller population or a lower 'memoryLimitGib'.",
        _ => $"{exception.GetType().Name}: {exception.Message}",
    };

    private bool Resume()
    {
        if (Checkpoints is null)
        {
            return true;
        }

        resumption = new Resumption(planned, Checkpoints, placement);
        search = resumption.Read(Begin);
        if (resumption.From is { } checkpoint)
        {
            clock.Set(checkpoint.Seconds);
            startedAt = checkpoint.StartedAt;
        }

        return StoreFault is null;
    }

    private Search Begin()
    {
        var setup = planner.OpenProblem(planned.Problem);
        var (algorithm, options) = planner.OpenAlgorithm(planned.Algorithm);
        var context = new RunContext(algorithm, options, (ulong)planned.Seed, stop, workers) { Placement = placement };
        RunRecorder recorder = setup.Objectives.Count == 1 ? new BestValueRecorder(setup) : new FrontRecorder(setup, stop);
        placement.Clock = clock;
        clock.Start();
        var optimizer = setup.CreateOptimizer(context);
        clock.Stop();
        return new Search(setup, context, optimizer, recorder, new LinkageRecorder());
    }

    private StopReason? Step(Search run, CancellationToken cancellation)
    {
        var optimizer = run.Optimizer;
        var deadline = clock.Deadline(cancellation);
        clock.Start();
        var whole = optimizer.Step(stop.Evaluations ?? double.PositiveInfinity, deadline);
        clock.Stop();
        run.LinkageRecorder.Record(run.Linkage, optimizer.Generations, optimizer.Evaluations);
        if (run.Recorder.Wants(optimizer.Evaluations) && RecordUntilTarget(run))
        {
            return StopReason.Target;
        }

        return !whole && cancellation.IsCancellationRequested ? null
            : !whole ? (deadline.IsCancellationRequested ? StopReason.Seconds : StopReason.Evaluations)
            : optimizer.Evaluations >= stop.Evaluations ? StopReason.Evaluations
            : optimizer.Generations >= stop.Generations ? StopReason.Generations
            : optimizer.HasConverged ? StopReason.Converged
            : clock.HasRunOut ? StopReason.Seconds
            : null;
    }

    // Partial evaluations drift, so only a full evaluation can reach the target, in the history too.
    private bool RecordUntilTarget(Search run)
    {
        var snapshot = run.Optimizer.Observe();
        if (stop.Target is { } target && run.Recorder.Reaches(snapshot, target))
        {
            var solutions = EvaluateInFull(run);
            snapshot = SnapshotOf(solutions, snapshot);
            if (run.Recorder.Reaches(snapshot, target))
            {
                confirmed = solutions;
                return true;
            }
        }

        run.Recorder.Record(Observe(run, snapshot));
        return false;
    }

    private IReadOnlyList<Solution> EvaluateInFull(Search run)
    {
        clock.Start();
        var solutions = run.Optimizer.Result();
        clock.Stop();
        return solutions;
    }

    private static Snapshot SnapshotOf(IReadOnlyList<Solution> solutions, Snapshot seen) =>
        new([.. solutions.Select(solution => solution.Objectives)], solutions.Count == 0 ? seen.Violation : solutions.Max(solution => solution.Violation), seen.Populations);

    private Observation Observe(Search run, Snapshot snapshot) => new(snapshot, run.Optimizer.Generations, run.Optimizer.Evaluations, clock.Seconds);

    private void Report(Search run)
    {
        var began = Stopwatch.GetTimestamp();
        var snapshot = run.Optimizer.Observe();
        var point = run.Recorder.Measure(Observe(run, snapshot));
        var front = run.Recorder is FrontRecorder ? EvenSample.OfFront(run.Recorder.Shown(snapshot), RunProgress.MostFrontPoints) : null;
        var isFirst = firstReported is null;
        Watcher?.Invoke(new RunProgress(point, RunProgress.ShareOf(stop, firstReported ??= run.Recorder.History.Points is [var first, ..] ? first : point, point), front));
        reportedAt = Stopwatch.GetTimestamp();
        rest = isFirst ? ReportInterval : TimeSpan.FromTicks(Math.Clamp(Stopwatch.GetElapsedTime(began).Ticks * RestPerReport, ReportInterval.Ticks, TimeSpan.TicksPerSecond));
    }

    private RunOutcome Conclude(Search run)
    {
        var solutions = confirmed ?? EvaluateInFull(run);
        var snapshot = SnapshotOf(solutions, run.Optimizer.Observe());
        run.Recorder.Keep(Observe(run, snapshot));
        run.LinkageRecorder.Record(run.Linkage, run.Optimizer.Generations, run.Optimizer.Evaluations, isLast: true);
        var result = run.Setup.Finish(solutions, run.Optimizer, run.Context).WithTrail(History.Trail);
        var history = History;
        var summary = SummaryAt(history.Points[^1], reason is null ? RunProgress.ShareOf(stop, history.Points[0], history.Points[^1]) : 1) with
        {
            Status = reason is null ? RunStatus.Cancelled : RunStatus.Completed,
            Notes = placement.Fallbacks.Concat(resumption?.Notes ?? []).Concat(result.Notes).ToArray() is { Length: > 0 } notes ? notes : null,
            FinishedAt = DateTime.UtcNow,
        };
        double[][] front = [.. result.Rows.Select(row => row.Objectives)];
        summary = run.Recorder is FrontRecorder { Indicators: var indicators }
            ? WithIndicators(summary, indicators, snapshot.Violation == 0 ? front : []) with { Suggested = front.Length == 0 ? null : result.Suggested ?? indicators.Compromise(front) }
            : summary with { Best = front is [var best, ..] ? best[0] : null };
        var reached = summary.Igd <= stop.Target || (summary.Best is not null && stop.Target is { } target && run.Recorder.Reaches(snapshot, target));
        return new RunOutcome(summary with { StopReason = reason is not null && reached ? StopReason.Target : reason }, history, result);
    }

    private static RunSummary WithIndicators(RunSummary summary, FrontIndicators indicators, double[][] feasible)
    {
        indicators.FixReferencePoint(feasible);
        var notes = summary.Objectives.Count <= FrontIndicators.MostObjectivesToMeasure ? summary.Notes
            : [.. summary.Notes ?? [], $"The exact hypervolume takes too long for more than {FrontIndicators.MostObjectivesToMeasure} objectives, and is left out."];
        return summary with { Igd = indicators.Igd(feasible), IgdPlus = indicators.IgdPlus(feasible), Hypervolume = indicators.Volume(feasible), ReferencePoint = indicators.ReferencePoint, Notes = notes };
    }
}
