using Gomea.Optimization.Indicators;

namespace Gomea.Analysis.Formats;

/// <summary>One run's rows in a data file of IOHprofiler's JSON form. Columns F2, F3 and so on are further objectives.</summary>
internal sealed class IohBlock
{
    private const int FrontsPerDecade = 10;

    private readonly string[] header;
    private readonly int[] columns;
    private readonly int exactColumn;
    private readonly int secondsColumn;
    private readonly int violationColumn;
    private List<double[]> points = [];
    private double counted;
    private double nextFront = 1;

    private IohBlock(DataFile file, long line, string[] header, Goal goal)
    {
        int Find(string name) => Array.FindIndex(header, title => title.Equals(name, StringComparison.OrdinalIgnoreCase));
        this.header = header;
        columns = [Find("raw_y"), .. Enumerable.Range(2, header.Length).Select(number => Find($"F{number}")).TakeWhile(column => column >= 0)];
        (exactColumn, secondsColumn, violationColumn) = (Find(IohIndex.ExactEvaluations), Find(IohIndex.Seconds), Find("violation"));
        Objectives = columns[0] < 0 ? throw file.Fault(line, "The header has no column 'raw_y'.")
            : columns.Length == 1 ? [goal]
            : [.. columns.Select((_, place) => goal with { Name = $"f{place}" })];
    }

    public IReadOnlyList<Goal> Objectives { get; }

    public List<CurvePoint> Values { get; } = [];

    public List<TimedFront> EarlierFronts { get; } = [];

    public CurvePoint Last { get; private set; }

    public bool HasSeconds => secondsColumn >= 0;

    /// <param name="isBestSoFar">Whether a row holds where the run stood, and not just the value of one evaluation.</param>
    public static List<IohBlock> ReadAll(DataFile file, Goal goal, bool isBestSoFar)
    {
        List<IohBlock> blocks = [];
        foreach (var (line, text) in file.Lines())
        {
            var fields = DataFile.Fields(text);
            if (fields[0].Equals("evaluations", StringComparison.OrdinalIgnoreCase))
            {
                blocks.Add(new IohBlock(file, line, fields, goal));
            }
            else
            {
                (blocks.LastOrDefault() ?? throw file.Fault(line, "Expected the header 'evaluations raw_y', parted by spaces.")).Add(file, line, fields, isBestSoFar);
            }
        }

        return blocks;
    }

    /// <summary>The points so far that no other dominates; none for one objective.</summary>
    public IReadOnlyList<double[]> Front()
    {
        points = [.. Dominance.NonDominated(points).Select(index => points[index])];
        return [.. points.Select(point => Goal.Flip(Objectives, point))];
    }

    private void Add(DataFile file, long line, string[] fields, bool isBestSoFar)
    {
        if (fields.Length != header.Length)
        {
            throw file.Fault(line, $"Expected {Wording.Count(header.Length, "value")}, as in the header, not {fields.Length}.");
        }

        double Read(int column) => column < 0 ? 0 : file.Number(fields[column], line);
        counted = file.Count(fields[0], line, counted);
        var seconds = Read(secondsColumn);
        Last = new CurvePoint(exactColumn < 0 ? counted : file.Count(fields[exactColumn], line, Last.Evaluations), double.IsFinite(seconds) ? seconds : Last.Seconds, Read(columns[0]));
        if (Read(violationColumn) > 0)
        {
            return;
        }

        if (columns.Length > 1)
        {
            points.Add(Goal.Flip(Objectives, [.. columns.Select(Read)]));
            if (counted >= nextFront)
            {
                EarlierFronts.Add(new TimedFront(Last.Evaluations, Last.Seconds, Front()));
                nextFront = counted * Math.Pow(10, 1.0 / FrontsPerDecade);
            }
        }
        else if (isBestSoFar && Values.Count > 0)
        {
            Values.Add(Last);
        }
        else
        {
            Values.AddIfBetter(Last, Objectives[0]);
        }
    }
}
