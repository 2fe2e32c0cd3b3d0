using Gomea.Experiments.Running;

namespace Gomea.Experiments.Results;

/// <summary>A run's three CSV files.</summary>
/// <param name="Front">Null where the run has no solutions.</param>
/// <param name="Solutions">Read as they are written.</param>
internal sealed record RunTables(IReadOnlyList<HistoryPoint> History, RunFront? Front, IEnumerable<string> VariableNames, IEnumerable<double[]> Solutions)
{
    public const string HistoryFile = "history.csv";
    public const string FrontFile = "front.csv";
    public const string SolutionsFile = "solutions.csv";

    private static readonly (string Name, Func<HistoryPoint, double?> Value)[] HistoryColumns =
    [
        ("evaluations", point => point.Evaluations),
        ("generations", point => point.Generations),
        ("seconds", point => point.Seconds),
        ("best", point => point.Best),
        ("igd", point => point.Igd),
        ("hypervolume", point => point.Hypervolume),
        ("frontSize", point => point.Best is null ? point.FrontSize : null),
        ("violation", point => point.Violation),
        ("populations", point => point.Populations.Count),
        ("populationSize", point => point.Populations is [var smallest, ..] ? smallest.Size : 0),
        ("largestPopulationSize", point => point.Populations is [.., var largest] ? largest.Size : 0),
        ("variance", point => point.Populations is [var smallest, ..] ? smallest.Variance : 0),
    ];

    public IReadOnlyList<string> FileNames => Front is not null ? [HistoryFile, FrontFile, SolutionsFile] : History.Count > 0 ? [HistoryFile] : [];

    public void Write(string fileName, Stream stream)
    {
        using var writer = CsvOutput.WriterOn(stream);
        var csv = new CsvOutput(writer);
        if (fileName == HistoryFile)
        {
            WriteHistory(csv);
            return;
        }

        csv.Row(fileName == FrontFile ? Front!.Objectives.Select(objective => objective.Name).Concat(Front.Measures.Select(measure => measure.Name)) : VariableNames);
        foreach (var row in fileName == FrontFile ? Front!.Rows : Solutions)
        {
            csv.Row(row);
        }
    }

    private void WriteHistory(CsvOutput csv)
    {
        var columns = HistoryColumns.Where(column => History.Any(point => column.Value(point) is not null)).ToList();
        csv.Row(columns.Select(column => column.Name));
        foreach (var point in History)
        {
            columns.ForEach(column => csv.Cell(column.Value(point)));
            csv.EndRow();
        }
    }
}
