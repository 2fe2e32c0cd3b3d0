using System.Text.Json;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Experiments.Resuming;

/// <summary>Takes up the runs that a result folder holds of the same experiment.</summary>
/// <param name="inputs">The experiment's <see cref="InputHash"/>.</param>
internal sealed class EarlierRuns(string folder, string inputs)
{
    private string InputsFile => Path.Combine(folder, ResultFolder.CheckpointsFolder, "inputs");

    /// <summary>The runs as they stand, those that are to go on queued; null to start afresh.</summary>
    /// <param name="isAsked">Whether cancelled runs and those with a larger budget go on too. Otherwise only an experiment that was killed does.</param>
    public IReadOnlyList<RunSummary>? TakeUp(IReadOnlyList<RunSummary> planned, bool isAsked)
    {
        var list = Path.Combine(folder, ResultFolder.RunsFile);
        if (!File.Exists(list))
        {
            return null;
        }

        var earlier = Read(list);
        var objection = earlier is null ? "Its list of runs is damaged."
            : !planned.Zip(earlier).All(pair => IsSame(pair.First, pair.Second)) || (earlier.Length > planned.Count && earlier[^1].StudyLine is null)
                ? "It holds other problems, algorithms, seeds or devices; only 'stop' may differ."
            : (File.Exists(InputsFile) ? File.ReadAllText(InputsFile) : "") != inputs ? "The input data has changed since."
            : null;
        if (!isAsked && (objection is not null || earlier!.Length < planned.Count || earlier.All(run => run.IsFinished) || planned.Zip(earlier).Any(pair => pair.First.Stop != pair.Second.Stop)))
        {
            return null;
        }

        return objection is not null ? throw new InputException($"{folder}: The runs in this folder cannot be resumed. {objection}")
            : [.. earlier!.Select((run, index) => GoOn(run, planned.ElementAtOrDefault(index) ?? run, isAsked)), .. planned.Skip(earlier!.Length)];
    }

    /// <summary>For an experiment that starts afresh.</summary>
    public void NoteInputs()
    {
        if (inputs.Length > 0)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(InputsFile)!);
            File.WriteAllText(InputsFile, inputs);
        }
    }

    private static RunSummary GoOn(RunSummary run, RunSummary planned, bool isAsked) =>
        !run.IsFinished || (isAsked && Extension.Refusal(run, planned.Stop) is null) ? planned.Again(run.Seed) with { Id = run.Id } : run;

    private static bool IsSame(RunSummary planned, RunSummary run) => planned.RequestedDevice == run.RequestedDevice && CheckpointHeader.Identify(planned) == CheckpointHeader.Identify(run);

    private static RunSummary[]? Read(string list)
    {
        try
        {
            using var stream = File.OpenRead(list);
            var runs = JsonSerializer.Deserialize<RunSummary[]>(stream, ResultJson.Compact);
            return runs?.Index().All(run => run.Item is { Problem: not null, Algorithm: not null } && run.Item.Id == run.Index + 1) == true ? runs : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
