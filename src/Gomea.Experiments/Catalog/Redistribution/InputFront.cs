using Gomea.Experiments.Data;
using Gomea.Imaging;
using Gomea.Imaging.Tables;
using Gomea.Optimization;
using Gomea.Registration.Redistribution;

namespace Gomea.Experiments.Catalog.Redistribution;

/// <summary>The front that is to be redistributed.</summary>
/// <param name="Rows">The 0-based row of each point among the file's rows of numbers.</param>
internal sealed record InputFront(string[] ObjectiveNames, double[][] Points, int[] Rows, IReadOnlyList<string> Notes)
{
    private const int SamplePoints = 100;

    private static readonly string[] PlainNames = ["f1", "f2", "f3"];

    public static InputFront Open(DataReference source, int? count) => source.Path is { } path
        ? InputFile.Naming(InputFile.NameOf(path), () => Read(path, count))
        : new InputFront(PlainNames, SampleFronts.Create(source.Name, count ?? SamplePoints), [.. Enumerable.Range(0, count ?? SamplePoints)], []);

    private static InputFront Read(string path, int? wanted)
    {
        var table = File.Exists(path) ? new NumberTable(TextFile.Read(path)) : throw new InputException("this is a folder, and one CSV file is needed.");
        var numeric = table.NumericColumns();
        numeric = numeric.Length > 3 && table.IsIndex(numeric[0]) ? numeric[1..] : numeric;
        if (numeric.Length < 3 || table.Rows.Count < 3)
        {
            throw new InputException($"a front needs three columns of numbers and at least three rows, and this has {numeric.Length} and {table.Rows.Count}.");
        }

        var columns = numeric[..3];
        var header = table.Headings.LastOrDefault(row => row.Cells.Length > numeric[^1]);
        var names = header is null ? PlainNames : Array.ConvertAll(columns, column => Excerpt.Of(header.Cells[column]));
        var points = table.Read(columns, null);
        var count = Math.Min(points.Length, wanted ?? RedistributionProblem.MaxPoints);
        int[] rows = [.. Enumerable.Range(0, count).Select(point => (int)(point * (points.Length - 1L) / (count - 1)))];
        string?[] notes =
        [
            numeric.Length > 3 ? $"The objectives were taken from columns {string.Join(", ", columns.Select(column => column + 1))}." : null,
            count < points.Length ? $"The file has {points.Length} points, and was thinned evenly to {count}." : null,
        ];
        return new InputFront(names, Array.ConvertAll(rows, row => points[row]), rows, [.. notes.OfType<string>()]);
    }
}
