using System.CommandLine;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Resuming;
using Gomea.Experiments.Running;
using Gomea.Experiments.Studies;
using Gomea.Optimization;

namespace Gomea.Dashboard.Commands;

internal static class RunCommand
{
    public static Command Define(ExperimentCatalog catalog, Terminal terminal)
    {
        var file = new Argument<string>("EXPERIMENT.json") { Description = "The experiment file." };
        var output = new Option<string>("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = true };
        var threads = SharedOptions.Threads();
        var device = new Option<string?>("--device") { Description = "Where to compute, whatever the file says.", HelpName = string.Join('|', ExperimentFile.Device.Choices) };
        var resume = new Option<bool>("--resume") { Description = "Goes on with the folder's runs that were cancelled, or whose budget the file has raised." };
        var command = new Command("run", "Runs an experiment without a server.") { file, output, threads, device, resume, SharedOptions.Data(), SharedOptions.Database() };
        command.SetAction((parsed, cancellation) =>
        {
            var settings = SharedOptions.Settings(parsed);
            var access = DeviceAccess.OfThisMachine with { Blobs = new FileBlobStore(settings.DataFolder) };
            DeviceRequest? request = parsed.GetValue(device) is { } typed ? ReadDevice(typed, access) : null;
            var (path, folder) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(output));
            var text = JsonInput.ReadFile(path);
            using var locator = SharedOptions.Locator(SharedOptions.FolderOf(path), parsed);
            var inputs = new InputHash(locator);
            var planner = new RunPlanner(catalog, inputs) { Devices = access, Device = request };
            var plan = InputErrors.At(path, () => planner.Plan(text));
            if (plan.Runs.Select(run => MemoryBudget.Refusal(run, MemoryBudget.OfThisMachine)).OfType<string>().FirstOrDefault() is { } refusal)
            {
                throw new InputException($"{path}: {refusal}");
            }

            SharedOptions.CreateFolder(folder);
            var results = OpenResults(folder, SharedOptions.FolderOf(path), plan.Runs, new EarlierRuns(folder, inputs.Compute(folder)), parsed.GetValue(resume), terminal);
            Runner CreateRunner(RunSummary run) => new(run, planner, parsed.GetValue(threads) ?? Environment.ProcessorCount)
            {
                Checkpoints = new Checkpoints(new FileBlobStore(folder), $"{ResultFolder.CheckpointsFolder}/{ResultFolder.FolderOf(run.Id)}/", 1) { Interval = settings.CheckpointInterval },
            };
            return Task.FromResult(RunAll(new Study(plan.Experiment, planner), planner, CreateRunner, results, terminal, cancellation));
        });
        return command;
    }

    private static DeviceRequest ReadDevice(string typed, DeviceAccess access)
    {
        var known = KnownNames.Find(typed, ExperimentFile.Device.Choices) ?? throw new InputException("--device: " + KnownNames.Unknown("device", typed, ExperimentFile.Device.Choices));
        var request = Enum.Parse<DeviceRequest>(known, ignoreCase: true);
        return access.Refusal(request) is { } refusal ? throw new InputException($"--device: {refusal}") : request;
    }

    private static ResultWriter OpenResults(string folder, string dataFolder, IReadOnlyList<RunSummary> planned, EarlierRuns earlier, bool resumes, Terminal terminal)
    {
        if (earlier.TakeUp(planned, resumes) is { } runs)
        {
            terminal.Error.WriteLine(FormattableString.Invariant($"Going on in {folder}: {runs.Count(run => run.IsFinished)} of {runs.Count} runs have ended."));
            return new ResultWriter(folder, dataFolder, runs);
        }

        var results = new ResultWriter(folder, dataFolder, planned);
        if (results.SetAsideEarlierResults() is { } aside)
        {
            terminal.Error.WriteLine($"The earlier results are now in {aside}.");
        }

        earlier.NoteInputs();
        return results;
    }

    // Ctrl+C ends the run in good order and keeps what it has found.
    private static int RunAll(Study study, RunPlanner planner, Func<RunSummary, Runner> createRunner, ResultWriter results, Terminal terminal, CancellationToken cancellation)
    {
        using var stop = new Interruption(cancellation);
        using var display = new ProgressDisplay(terminal, results.Runs);
        results.WriteList();
        foreach (var run in InRounds(results, study, stop.Token).Where(run => !run.IsFinished))
        {
            using var runner = createRunner(run);
            runner.Watcher = display.Begin(run);
            while (!runner.Advance(null, stop.Token) && runner.StoreFault is { } fault && !stop.Token.IsCancellationRequested)
            {
                // A run that cannot save may still end, and its results are smaller than its checkpoint.
                terminal.Error.WriteLine(runner.History.Points.Count > 0
                    ? $"The run goes on without this checkpoint. {fault.Message}"
                    : throw new InputException($"A checkpoint cannot be read. {fault.Message}", fault));
            }

            var outcome = runner.Finish();
            results.Add(outcome, planner);
            runner.Checkpoints?.KeepLast();
            display.End(outcome.Summary);
        }

        results.Close();
        foreach (var finding in study.Findings(results.Runs))
        {
            terminal.Output.WriteLine($"{finding.Problem}  {finding.Algorithm}  {finding.Text}");
        }

        return results.Runs.All(run => run.Status == RunStatus.Completed) ? ExitCode.Success : ExitCode.Failed;
    }

    private static IEnumerable<RunSummary> InRounds(ResultWriter results, Study study, CancellationToken cancellation)
    {
        for (var index = 0; index < results.Runs.Count && !cancellation.IsCancellationRequested; index++)
        {
            yield return results.Runs[index];
            if (index == results.Runs.Count - 1 && !cancellation.IsCancellationRequested)
            {
                results.Extend(study.NextRound(results.Runs));
                results.WriteList();
            }
        }
    }
}
