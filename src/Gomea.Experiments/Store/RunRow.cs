using System.Text.Json;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Store;

/// <summary>What a user asked of a run that its worker has yet to do.</summary>
internal enum RunRequest
{
    None,
    Pause,
    Cancel,
}

/// <summary>A run and its place in the queue. The summary is one JSON text; columns repeat what lists filter and sort on.</summary>
internal sealed class RunRow
{
    /// <summary>A run that was under way in this many crashes, with no checkpoint between them, may be their cause.</summary>
    public const int MostCrashes = 3;

    public long Id { get; private set; }

    public long ExperimentId { get; private set; }

    public ExperimentRow Experiment { get; private set; } = null!;

    public RunStatus Status { get; private set; }

    public RunRequest Request { get; private set; }

    /// <summary>Goes up when a worker takes the run, and when the run is taken from one. Only the attempt with this number may write.</summary>
    public int Attempt { get; private set; }

    /// <summary>The workers that it has lost since its last checkpoint.</summary>
    public int Crashes { get; private set; }

    /// <summary>The queue goes by this and then by id. It starts as the time of joining, in milliseconds.</summary>
    public long Position { get; private set; } = EndOfQueue;

    /// <summary>The id of the worker that took it last.</summary>
    public string? Worker { get; private set; }

    /// <summary>The kind of device that its worker must offer.</summary>
    public string Device { get; private set; } = DeviceChoice.Cpu;

    /// <summary>The external program that its worker must have.</summary>
    public string? Program { get; private set; }

    public long MemoryBytes { get; private set; }

    public string Problem { get; private set; } = "";

    public string Algorithm { get; private set; } = "";

    public string SearchText { get; private set; } = "";

    public int Dimension { get; private set; }

    public long Seed { get; private set; }

    public double Evaluations { get; private set; }

    public double Seconds { get; private set; }

    /// <summary>The result for sorting, lower being better. SQLite has no NaN, so that is infinity here.</summary>
    public double? Score { get; private set; }

    public DateTime? FinishedAt { get; private set; }

    public string Summary { get; private set; } = "";

    public static long EndOfQueue => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public static RunRow Plan(RunSummary run)
    {
        var row = new RunRow
        {
            Problem = run.ProblemName,
            Algorithm = run.AlgorithmName,
            SearchText = SearchTerms.Fold($"{run.ProblemLabel} {run.AlgorithmName} {run.AlgorithmLabel}"),
            Dimension = run.Dimension,
            Seed = run.Seed,
            Program = run is { ProblemName: "external", IsForeign: false } ? run.Problem["program"]?.ToString() : null,
        };
        row.Record(run);
        return row;
    }

    /// <summary>A run from elsewhere, in the status that it came with.</summary>
    public static RunRow Import(RunSummary run)
    {
        var row = Plan(run);
        row.MoveTo(run.Status);
        row.FinishedAt = row.FinishedAt is null ? null : run.FinishedAt ?? row.FinishedAt;
        return row;
    }

    public RunSummary ToSummary(string? experimentName = null) => JsonSerializer.Deserialize<RunSummary>(Summary, ResultJson.Compact)! with
    {
        Id = Id,
        Folder = ResultFolder.FolderOf(Id),
        ExperimentId = ExperimentId,
        ExperimentName = experimentName,
        Status = Status,
        FinishedAt = FinishedAt,
    };

    public void Record(RunSummary run)
    {
        Summary = JsonSerializer.Serialize(run, ResultJson.Compact);
        (Evaluations, Seconds, MemoryBytes) = (run.Evaluations, run.Seconds, run.MemoryBytes ?? 0);

        // A run that chose a GPU by itself needs one to go on.
        Device = run.RequestedDevice == DeviceRequest.Emulated ? "emulated" : run.RequestedDevice == DeviceRequest.Gpu || run.Device == "gpu" ? "gpu" : DeviceChoice.Cpu;
        var score = (run.Objectives[0].Maximize ? -run.Best : run.Best) ?? run.Igd ?? -run.Hypervolume;
        Score = score is double.NaN ? double.PositiveInfinity : score;
    }

    public void Begin(string worker)
    {
        Status = Status == RunStatus.Queued ? RunStatus.Running : throw new InvalidOperationException($"Run {Id} is not queued.");
        Worker = worker;
        Attempt++;
    }

    public void NoteCheckpoint() => Crashes = 0;

    public void Fail(string error) => End(ToSummary() with { Status = RunStatus.Failed, Error = error });

    /// <summary>Queues a finished run again, as it is now described.</summary>
    public void Reopen(RunSummary run)
    {
        Record(run with { StopReason = null, Error = null });
        MoveTo(RunStatus.Queued);
        (Crashes, Position) = (0, EndOfQueue);
    }

    public void MoveInQueue(long position) => Position = position;

    public void End(RunSummary run)
    {
        Record(run);
        MoveTo(run.Status);
    }

    public void Pause()
    {
        if (Status == RunStatus.Queued && Request == RunRequest.None)
        {
            MoveTo(RunStatus.Paused);
        }
        else if (Status == RunStatus.Running && Request == RunRequest.None)
        {
            Request = RunRequest.Pause;
        }
    }

    public void Resume()
    {
        if (Status == RunStatus.Paused)
        {
            MoveTo(RunStatus.Queued);
        }
        else if (Request == RunRequest.Pause)
        {
            Request = RunRequest.None;
        }
    }

    /// <summary>
    /// A run that was given back has its result stored. One that lost its worker has only a checkpoint, which the next free
    /// worker makes a result of, unless the run is cancelled a second time.
    /// </summary>
    public void Cancel()
    {
        if (Status is RunStatus.Queued or RunStatus.Paused && Crashes > 0 && Evaluations > 0 && Request == RunRequest.None)
        {
            (Status, Request, Position) = (RunStatus.Queued, RunRequest.Cancel, 0);
        }
        else if (Status is RunStatus.Queued or RunStatus.Paused)
        {
            MoveTo(RunStatus.Cancelled);
        }
        else if (Status == RunStatus.Running)
        {
            Request = RunRequest.Cancel;
        }
    }

    /// <summary>The worker let go of the run before its end.</summary>
    public void Release() => MoveTo(Request switch
    {
        RunRequest.Pause => RunStatus.Paused,
        RunRequest.Cancel => RunStatus.Cancelled,
        _ => RunStatus.Queued,
    });

    /// <summary>Takes the run from a worker that may still be at it.</summary>
    public void Revoke()
    {
        Attempt++;
        Release();
    }

    /// <summary>The run's worker died, or fell silent.</summary>
    public void Recover()
    {
        Revoke();
        if (++Crashes >= MostCrashes && FinishedAt is null)
        {
            Fail($"Its worker stopped abruptly {Crashes} times before this run got any further, perhaps for lack of memory, so it was not started again.");
        }
    }

    private void MoveTo(RunStatus status)
    {
        (Status, Request) = (status, RunRequest.None);
        FinishedAt = status is RunStatus.Completed or RunStatus.Cancelled or RunStatus.Failed ? DateTime.UtcNow : null;
    }
}
