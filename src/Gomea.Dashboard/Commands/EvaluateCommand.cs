using System.CommandLine;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization;
using Gomea.Optimization.Threading;

namespace Gomea.Dashboard.Commands;

internal static class EvaluateCommand
{
    public static Command Define(ExperimentCatalog catalog, Terminal terminal)
    {
        var file = new Argument<string>("PROBLEM.json") { Description = "One problem, or an experiment file that has one." };
        var points = new Option<string?>("--points") { Description = "Rows of variables; - reads standard input.", HelpName = "FILE" };
        var threads = SharedOptions.Threads();
        var command = new Command("evaluate", "Prints the objectives of rows of variables, or the measures of a case's stored solution.") { file, points, threads, SharedOptions.Data(), SharedOptions.Database() };
        command.SetAction(parsed =>
        {
            var (path, pointsPath) = (parsed.GetRequiredValue(file), parsed.GetValue(points));
            var text = JsonInput.ReadFile(path);
            var rows = pointsPath is null ? null : ReadPoints(pointsPath);
            using var locator = SharedOptions.Locator(SharedOptions.FolderOf(path), parsed);
            using var workers = new WorkerTeam(parsed.GetValue(threads) ?? Environment.ProcessorCount);
            var setup = InputErrors.At(path, () => new RunPlanner(catalog, locator).OpenProblem(ProblemFile.Read(text, catalog, rows?[0].Values.Length)));
            if (rows is null)
            {
                var stored = setup.EvaluateStored(workers) ?? throw new InputException($"{path}: This problem has no stored solution. Give rows of variables with --points.");
                terminal.Output.WriteLine(stored.ToJsonString(ResultJson.Readable));
            }
            else
            {
                WriteObjectives(setup, rows, pointsPath!, workers, terminal.Output);
            }
        });
        return command;
    }

    private static List<(int Line, double[] Values)> ReadPoints(string path)
    {
        using var reader = TextInput.Reader(path == "-" ? Console.OpenStandardInput() : TextInput.OpenFile(path));
        return [.. PointsFile.Read(reader, path)];
    }

    private static void WriteObjectives(ProblemSetup setup, List<(int Line, double[] Values)> rows, string path, WorkerTeam workers, TextWriter output)
    {
        if (rows.Find(row => row.Values.Length != setup.VariableCount) is (var line, { Length: var length }))
        {
            throw new InputException($"{path}, line {line}: The row has {length} values, but the problem has {setup.VariableCount} variables.");
        }

        var csv = new CsvOutput(output);
        foreach (var objectives in InputErrors.At(path, () => setup.Evaluate(rows.ConvertAll(row => row.Values), workers).ToList()))
        {
            csv.Row(objectives);
        }
    }
}
