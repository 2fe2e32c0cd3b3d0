using Gomea.Analysis;
using Gomea.Analysis.Formats;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;

namespace Gomea.Experiments.Comparing;

/// <summary>Reads back a <see cref="ResultFolder"/>.</summary>
internal static class ResultFolderReader
{
    /// <summary>The runs that <c>runs.json</c> lists, each with its folder if it has one.</summary>
    public static IEnumerable<(RunSummary Run, DataFile? Folder)> ReadList(DataFile folder)
    {
        var list = folder.Child(ResultFolder.RunsFile);
        var places = PlacedJson.Read(list).Items;
        if (places.Count > BenchmarkFolder.MostRuns)
        {
            throw places[BenchmarkFolder.MostRuns].Fault($"The list passes the limit of {Wording.Count(BenchmarkFolder.MostRuns, "run")}.");
        }

        return places.Zip(list.Parse<RunSummary?[]>(), (place, run) =>
        {
            var name = run.Checked(list, place.Line).Folder;
            return name is null || (name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
                ? (run!, name is null ? null : folder.Child(name))
                : throw place.Fault($"'{DataFile.Excerpt(name)}' is not the name of a run's folder.");
        });
    }

    public static RunRecord ReadRecord(RunSummary run, DataFile? folder, string experiment) => RunRecords.From(
        run, experiment, ReadHistory(run, folder), () => folder?.Child(RunTables.FrontFile) is { Exists: true } front ? ReadRows(front, run.Objectives.Count, isExact: false) : null, () => []);

    /// <summary>A run with its solutions. Of its earlier fronts and its populations, the folder holds too little to restore them.</summary>
    public static RunOutcome ReadOutcome(RunSummary run, DataFile? folder)
    {
        var history = new RunHistory(ReadHistory(run, folder), []);
        if (folder is null || Existing(folder, ResultFolder.RunFileName).Parse<RunFile>() is not { Measures: { } measures } file)
        {
            return new RunOutcome(run, history, null);
        }

        var (width, variables) = (run.Objectives.Count, Existing(folder, RunTables.SolutionsFile));
        var (front, solutions) = (ReadRows(Existing(folder, RunTables.FrontFile), width + measures.Count), ReadRows(variables, run.Dimension));
        if (solutions.Length != front.Length || (uint)(run.Suggested ?? 0) >= Math.Max(1, front.Length))
        {
            throw variables.Fault(solutions.Length + 1, $"The file ends after {Wording.Count(solutions.Length, "solution")}, which does not fit the run's front.");
        }

        return new RunOutcome(run, history, new RunResult([.. front.Zip(solutions, (row, solution) => new ResultRow(solution, row[..width], row[width..]))]) { Measures = measures, Details = file.Details });
    }

    private static DataFile Existing(DataFile folder, string name) =>
        folder.Child(name) is var file && file.Exists ? file : throw new InputException($"{file.Name}: There is no such file.");

    private static double[][] ReadRows(DataFile file, int width, bool isExact = true) =>
        [.. file.Lines(DataFile.MostLettersInLongLine).Skip(1).Select(line => Cells(file, line, width, isExact).Take(width).Select(cell => file.Number(cell, line.Number)).ToArray())];

    private static List<HistoryPoint> ReadHistory(RunSummary run, DataFile? folder)
    {
        List<HistoryPoint> points = [];
        if (folder is null || run.Evaluations == 0)
        {
            return points;
        }

        var file = Existing(folder, RunTables.HistoryFile);
        var header = Cells(file, file.Lines().DefaultIfEmpty((1, "")).First(), 0, isExact: false);
        if (!header.Contains("evaluations") || !header.Contains("seconds") || !(header.Contains("best") || header.Contains("frontSize")))
        {
            throw file.Fault(1, "Expected a header with 'evaluations', 'seconds' and 'best' or 'frontSize', parted by commas.");
        }

        foreach (var line in file.Lines().Skip(1))
        {
            var cells = Cells(file, line, header.Length, isExact: true);
            string Cell(string column) => Array.IndexOf(header, column) is >= 0 and var place ? cells[place] : "";
            double? Read(string column) => Cell(column) is { Length: > 0 } cell ? file.Number(cell, line.Number) : null;
            points.Add(new HistoryPoint((long)(Read("generations") ?? 0), file.Count(Cell("evaluations"), line.Number, points.LastOrDefault()?.Evaluations ?? 0), Read("seconds") ?? 0)
            {
                Best = Read("best"),
                Igd = Read("igd"),
                Hypervolume = Read("hypervolume"),
                Violation = Read("violation") ?? 0,
                FrontSize = (int)(Read("frontSize") ?? 0),
            });
        }

        return points;
    }

    private static string[] Cells(DataFile file, (long Number, string Text) line, int count, bool isExact) =>
        line.Text.Split(',') is var cells && (cells.Length == count || (cells.Length > count && !isExact))
            ? [.. cells.Select(cell => cell.Trim(' ', '"'))]
            : throw file.Fault(line.Number, $"Expected {Wording.Count(count, "value")}, parted by commas, not {cells.Length}.");
}
