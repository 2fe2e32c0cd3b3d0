using System.CommandLine;
using Gomea.Analysis;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Formats;
using Gomea.Analysis.Tables;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Dashboard.Commands;

internal static class CompareCommand
{
    private const string TargetKey = "target";

    public static Command Define(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH") { Description = "Result folders, bundles, and IOHprofiler or COCO folders; also as zip or tgz.", Arity = ArgumentArity.OneOrMore };
        var targets = new Option<string[]>($"--{TargetKey}") { Description = $"{ComparisonQuery.Keys.First(key => key.Key == TargetKey).Help} May be repeated.", HelpName = "T" };
        var options = ComparisonQuery.Keys.Where(key => key.Key != TargetKey).ToDictionary(key => key.Key, key => new Option<string>($"--{key.Key}") { Description = key.Help, HelpName = key.Values });
        var table = new Option<string>("--table") { Description = $"The table: {string.Join(", ", ResultTables.All.Keys)} or all.", HelpName = "NAME", DefaultValueFactory = _ => "summary" };
        var format = new Option<string>("--format") { Description = "By default that of --out, or else csv.", HelpName = "csv|xlsx|tex" };
        var output = new Option<string>("--out") { Description = "Writes the table to a file.", HelpName = "FILE" };
        var profiler = new Option<string>("--iohprofiler") { Description = "Also writes the runs to a new folder, for IOHanalyzer.", HelpName = "DIR" };
        var command = new Command("compare", "Prints a table that compares runs.") { paths, targets };
        foreach (var option in options.Values.Concat<Option>([table, format, output, profiler]))
        {
            command.Add(option);
        }

        command.SetAction(parsed =>
        {
            var file = parsed.GetValue(output);
            var kind = KnownNames.ChoiceOf<TableFormat>("format", parsed.GetValue(format) ?? (Path.GetExtension(file) is ['.', .. var extension] ? extension : "csv"));
            if (kind == TableFormat.Xlsx && file is null)
            {
                throw new InputException("An xlsx file needs --out FILE.");
            }

            var settings = (parsed.GetValue(targets) ?? []).DefaultIfEmpty()
                .Select(target => Checked(errors => ComparisonQuery.Read(key => key == TargetKey ? target : parsed.GetValue(options[key]), errors))).ToList();
            using var locator = new FolderLocator(Environment.CurrentDirectory);
            var runs = ReadRuns(parsed.GetRequiredValue(paths), locator, terminal);
            var comparisons = settings.ConvertAll(each => Checked(errors => ComparisonQuery.CheckNames(new Comparison(runs, each), errors)));
            var tables = Merge(comparisons.SelectMany(comparison => ComparisonFiles.Tables(comparison, parsed.GetRequiredValue(table))));
            if (parsed.GetValue(profiler) is { } folder)
            {
                WriteFolder(comparisons[0], folder);
            }

            Write(tables, kind, file, terminal);
            foreach (var remark in comparisons.SelectMany(comparison => Remarks(comparison, tables)).Distinct())
            {
                terminal.Error.WriteLine(remark);
            }
        });
        return command;
    }

    private static T Checked<T>(Func<InputErrors, T> read)
    {
        InputErrors errors = new();
        var value = read(errors);
        return errors.Any ? throw new InputException($"--{errors.All[0]}") : value;
    }

    private static List<RunRecord> ReadRuns(string[] names, FolderLocator locator, Terminal terminal)
    {
        var unfinished = 0;
        List<RunRecord> runs =
        [
            .. names.Select(name => (Name: name, Path: locator.Locate(name, ""))).DistinctBy(given => Path.TrimEndingDirectorySeparator(given.Path))
                .SelectMany(given => locator.InUsersTerms(() => ResultPaths.Read(given.Path, given.Name, () => unfinished++))),
        ];
        if (unfinished > 0)
        {
            terminal.Error.WriteLine($"Left out, as they have not ended or never began: {Wording.Count(unfinished, "run")}.");
        }

        return runs;
    }

    // With several targets, a table that names its target takes the rows of all.
    private static List<Table> Merge(IEnumerable<Table> tables) =>
    [
        .. tables.GroupBy(table => table.Name).SelectMany(same => same.First().Columns.Any(column => column.Key == TargetKey)
            ? [same.First() with { Rows = [.. same.SelectMany(table => table.Rows)] }]
            : same.Skip(1).Any() ? throw new InputException($"The table '{same.Key}' takes one --target.") : same.AsEnumerable()),
    ];

    private static IEnumerable<string> Remarks(Comparison comparison, List<Table> tables)
    {
        var tests = new Significance(comparison);
        return comparison.Warnings
            .Concat(comparison.Cases.Where(problem => problem.Reference is not null).Select(problem => $"{problem.Name}: {problem.Reference}"))
            .Concat(tables.Where(table => table.Name == "ranks").Select(table => table.Caption))
            .Concat(tables.Exists(table => table.Name == "tests") ? tests.Warnings(tests.OnEachProblem()) : []);
    }

    private static void Write(List<Table> tables, TableFormat format, string? file, Terminal terminal)
    {
        if (file is null)
        {
            ComparisonFiles.WriteText(tables, format, terminal.Output);
            return;
        }

        SharedOptions.CreateFolder(SharedOptions.FolderOf(file));
        using var stream = File.Create(file);
        ComparisonFiles.Write(tables, format, stream);
    }

    private static void WriteFolder(Comparison comparison, string folder)
    {
        SharedOptions.CreateFolder(folder);
        if (Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new InputException($"{folder}: The folder is not empty, and its files would mix with the new ones.");
        }

        IohExport.Write(comparison, new FileBlobStore(folder, isDurable: false).Create);
    }
}
