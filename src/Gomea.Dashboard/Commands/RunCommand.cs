using System.CommandLine;
using System.Runtime.InteropServices;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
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
        var command = new Command("run", "Runs an experiment without a server.") { file, output, threads, device, SharedOptions.Data(), SharedOptions.Database() };
        command.SetAction((parsed, cancellation) =>
        {
            var access = DeviceAccess.OfThisMachine with { Blobs = new FileBlobStore(SharedOptions.Settings(parsed).DataFolder) };
            DeviceRequest? request = parsed.GetValue(device) is { } typed ? ReadDevice(typed, access) : null;
            var (path, folder) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(output));
            var text = JsonInput.ReadFile(path);
            using var locator = SharedOptions.Locator(SharedOptions.FolderOf(path), parsed);
            var planner = new RunPlanner(catalog, locator) { Devices = access, Device = request };
            var plan = InputErrors.At(path, () => planner.Plan(text));
            SharedOptions.CreateFolder(folder);
            var results = new ResultWriter(folder, SharedOptions.FolderOf(path), plan.Runs);
            return Task.FromResult(RunAll(plan, planner, parsed.GetValue(threads) ?? Environment.ProcessorCount, results, terminal, cancellation));
        });
        return command;
    }

    private static DeviceRequest ReadDevice(string typed, DeviceAccess access)
    {
        var known = KnownNames.Find(typed, ExperimentFile.Device.Choices) ?? throw new InputException("--device: " + KnownNames.Unknown("device", typed, ExperimentFile.Device.Choices));
        var request = Enum.Parse<DeviceRequest>(known, ignoreCase: true);
        return access.Refusal(request) is { } refusal ? throw new InputException($"--device: {refusal}") : request;
    }

    // The first Ctrl+C ends the run in good order and keeps what it has found; a second one ends the process.
    private static int RunAll(ExperimentPlan plan, RunPlanner planner, int threads, ResultWriter results, Terminal terminal, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        using var display = new ProgressDisplay(terminal, results.Runs);
        if (results.SetAsideEarlierResults() is { } aside)
        {
            terminal.Error.WriteLine($"The earlier results are now in {aside}.");
        }

        results.WriteList();
        var study = new Study(plan.Experiment, planner);
        foreach (var run in InRounds(results, study, stop.Token))
        {
            using var runner = new Runner(run, planner, threads) { Watcher = display.Begin(run) };
            runner.Advance(null, stop.Token);
            var outcome = runner.Finish();
            results.Add(outcome, planner);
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
            }
        }
    }
}
