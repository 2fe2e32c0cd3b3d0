using System.CommandLine;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization.Threading;

namespace Gomea.Dashboard.Commands;

internal static class ExportCommand
{
    public static Command Define(ExperimentCatalog catalog)
    {
        var run = new Argument<string>("RUN_DIR") { Description = "One run's folder within a result folder." };
        var solution = new Option<string>("--solution") { Description = "The row of the front, counted from 0.", HelpName = "N|suggested", DefaultValueFactory = _ => "suggested" };
        var what = new Option<string>("--what") { Description = "What to write: variables, or one of the problem's own kinds.", HelpName = "KIND", Required = true };
        var output = new Option<string>("--out") { Description = "The file to write.", HelpName = "FILE", Required = true };
        var threads = SharedOptions.Threads();
        var command = new Command("export", "Writes one solution of a run as a file.") { run, solution, what, output, threads, SharedOptions.Data(), SharedOptions.Database() };
        command.SetAction(parsed =>
        {
            var (folder, path) = (parsed.GetRequiredValue(run), parsed.GetRequiredValue(output));
            var row = InputErrors.At(solution.Name, () => SolutionExport.ParseRow(parsed.GetRequiredValue(solution)));
            var file = ResultFolder.ReadRun(folder);
            var stored = ResultFolder.ReadSolution(folder, file, row);
            using var locator = SharedOptions.Locator(Path.GetFullPath(file.DataFolder ?? ".", SharedOptions.FullPath(folder)), parsed);
            var setup = InputErrors.At(Path.Combine(folder, ResultFolder.RunFileName), () => new RunPlanner(catalog, locator).OpenProblem(file.Run.Problem));
            var kind = InputErrors.At(what.Name, () => SolutionExport.Find(setup, parsed.GetRequiredValue(what)));
            using var workers = new WorkerTeam(parsed.GetValue(threads) ?? Environment.ProcessorCount);
            SharedOptions.CreateFolder(SharedOptions.FolderOf(path));
            SolutionExport.Write(setup, kind, stored, path, workers);
        });
        return command;
    }
}
