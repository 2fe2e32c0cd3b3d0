using System.Data.Common;
using Gomea.Compute;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Resuming;

/// <summary>Takes one run's search to its checkpoints and back. A run that can use none starts from its seed, which gives the same numbers later.</summary>
internal sealed class Resumption(RunSummary planned, Checkpoints checkpoints, DevicePlacement placement)
{
    private string? refusal;
    private string? obstacle;

    /// <summary>The checkpoint that was read.</summary>
    public CheckpointHeader? From { get; private set; }

    public Exception? StoreFault { get; private set; }

    public IEnumerable<string> Notes => new[]
    {
        refusal is null ? null : $"The run went on from {(From is null ? "its seed" : "an earlier checkpoint")}, as its last checkpoint {refusal}.",
        obstacle is null ? null : $"The run took no checkpoints. {obstacle}",
    }.OfType<string>();

    /// <summary>The search as the newest usable checkpoint has it. Null if it has yet to begin, or on a <see cref="StoreFault"/>.</summary>
    /// <param name="begin">Makes the search from its seed.</param>
    public Search? Read(Func<Search> begin)
    {
        Search? search = null;
        var isRead = UseStore(() => checkpoints.Read(file =>
        {
            try
            {
                var stream = new BufferedStream(file, 1 << 16);
                var header = CheckpointFile.ReadHeader(stream, planned);
                if (search is null)
                {
                    placement.Choices = header.DeviceChoices;
                    search = begin();
                }

                search = Restore(stream, search);
                (From, placement.Choices, placement.Placed) = (header, header.DeviceChoices, header.Placed);
                return true;
            }
            catch (CheckpointException unusable)
            {
                refusal ??= unusable.Message;
                return false;
            }
        }));
        if (isRead)
        {
            return search;
        }

        (search?.Optimizer as IDisposable)?.Dispose();
        placement.Placed = 0;
        return null;
    }

    /// <summary>False on a <see cref="StoreFault"/>.</summary>
    public bool Save(Search search, double seconds, DateTime startedAt)
    {
        try
        {
            var header = new CheckpointHeader(CheckpointHeader.Identify(planned), search.Optimizer.Generations, seconds, startedAt, placement.Choices, placement.Placed);
            object[] state = [search.Optimizer, search.Recorder, search.LinkageRecorder];
            return obstacle is not null || UseStore(() => checkpoints.Write(stream => CheckpointFile.Write(stream, header, state, SharedBy(search))));
        }
        catch (NotSupportedException unsaved)
        {
            obstacle = unsaved.Message;
            return true;
        }
    }

    private static SharedObjects SharedBy(Search search) => new([WorkerTeam.Single, search.Setup, .. search.Context.Shared, search.Context]);

    private static bool IsOfStore(Exception? exception) =>
        exception is not null && (exception is IOException or UnauthorizedAccessException or DbException or TimeoutException or StaleAttemptException || IsOfStore(exception.InnerException));

    private Search Restore(Stream stream, Search fresh)
    {
        try
        {
            using var reader = new StateReader(stream, SharedBy(fresh), placement.Reopen);
            return reader.ReadGraph() is object[] and [IOptimizer optimizer, RunRecorder recorder, LinkageRecorder linkage]
                ? fresh with { Optimizer = optimizer, Recorder = recorder, LinkageRecorder = linkage }
                : throw CheckpointException.OtherVersion();
        }
        catch (DeviceException fault)
        {
            throw new CheckpointException($"needs a device ({fault.Message.TrimEnd('.')})");
        }
        catch (Exception exception) when (exception is ArgumentException or InvalidCastException or NotSupportedException or InvalidDataException or EndOfStreamException)
        {
            throw CheckpointException.OtherVersion();
        }
    }

    private bool UseStore(Action use)
    {
        try
        {
            use();
            StoreFault = null;
        }
        catch (Exception exception) when (exception is not InputException && IsOfStore(exception))
        {
            StoreFault = exception;
        }

        return StoreFault is null;
    }
}
