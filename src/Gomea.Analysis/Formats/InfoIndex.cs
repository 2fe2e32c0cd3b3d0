using System.Globalization;
using System.Text.RegularExpressions;

namespace Gomea.Analysis.Formats;

/// <summary>Reads an <c>.info</c> file, as COCO writes it for one or two objectives and as IOHprofiler once did, and the data files that it names.</summary>
internal static partial class InfoIndex
{
    private const double CocoPrecision = 1e-8;

    public static IEnumerable<RunRecord> Read(DataFile file)
    {
        Dictionary<string, string> keys = new(StringComparer.OrdinalIgnoreCase);
        List<Entry> entries = [];
        long last = 1;
        foreach (var (line, text) in file.Lines().Where(line => !line.Text.StartsWith('%')))
        {
            last = line;
            foreach (Match pair in KeyAndValue().Matches(text))
            {
                keys[pair.Groups["key"].Value] = file.Text(pair.Groups["value"].Value, line);
            }

            DataFile? data = null;
            Dictionary<string, string> header = new(keys, keys.Comparer);
            foreach (var part in KeyAndValue().Replace(text, "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            {
                if (part.EndsWith("dat", StringComparison.OrdinalIgnoreCase))
                {
                    data = file.Beside(Path.Combine(keys.GetValueOrDefault("folder", ""), part), line);
                }
                else if (data is not null && ListedRun().Match(part) is { Success: true } run)
                {
                    var total = run.Groups["total"];
                    entries.Add(new Entry(header, line, data, long.Parse(run.Groups["instance"].Value, CultureInfo.InvariantCulture), total.Success ? file.Count(total.Value, line) : null));
                }
                else
                {
                    throw file.Fault(line, $"Expected {(data is null ? "'key = value' or a data file" : "a run such as '1:1000|1.8e-03'")}, not '{DataFile.Excerpt(part)}'.");
                }
            }
        }

        return entries.Count == 0 ? throw file.Fault(last, "The file ends without listing a run.") : entries.GroupBy(entry => entry.Data).SelectMany(same => Read(file, [.. same]));
    }

    private static IEnumerable<RunRecord> Read(DataFile index, List<Entry> entries)
    {
        var (keys, line, data, _, _) = entries[0];
        string? Find(params string[] names) => names.Select(keys.GetValueOrDefault).FirstOrDefault(value => !string.IsNullOrEmpty(value));
        string Need(params string[] names) => Find(names) ?? throw index.Fault(line, $"The header before this line has no '{names[0]}'.");

        var isCoco = data.Lines().FirstOrDefault().Text?.StartsWith('%') == true;
        var (suite, isIndicator) = (Find("suite") ?? (isCoco ? "bbob" : ""), Find("indicator") is not null);
        var maximize = Find("maximization") is { } given ? given[0] is 'T' or 't' : !isCoco && !suite.Contains("bbob", StringComparison.OrdinalIgnoreCase);
        var goal = new Goal(isIndicator ? "Hypervolume gap" : isCoco ? "f - f_opt" : "f", maximize);
        var layout = new Layout(goal, isIndicator ? 1 : 2, CountsConstraints: Find("data_format") == "bbob-new2");

        // COCO logs the crossings of targets in one file, and the values at set budgets in another.
        var logs = new[] { data, data with { FullPath = Path.ChangeExtension(data.FullPath, ".tdat") } }.Distinct().Where(log => log.Exists).Select(log =>
        {
            var blocks = ReadBlocks(log, layout);
            BenchmarkFolder.CheckBlocks(index, line, log, entries.Count - (entries[^1].Total is null ? 1 : 0), blocks.Count);
            return blocks;
        }).ToList();

        var dimension = int.TryParse(Need("DIM"), CultureInfo.InvariantCulture, out var number) && number > 0 ? number : throw index.Fault(line, "The header before this line needs a whole number for 'DIM'.");
        var algorithm = Need("algId", "algorithm");
        foreach (var (place, entry) in entries.Index().Where(entry => entry.Item.Total is not null))
        {
            List<CurvePoint> curve = [];
            foreach (var point in logs.SelectMany(blocks => blocks[place].Values).OrderBy(point => point.Evaluations))
            {
                curve.AddIfBetter(point, goal);
            }

            yield return new RunRecord
            {
                Problem = Find("funcName") ?? $"{suite} f{Need("funcId", "function")}".TrimStart(),
                Dimension = dimension,
                Algorithm = algorithm,
                Seed = entry.Instance,
                Settings = new Dictionary<string, string> { [BenchmarkFolder.FormatKey] = isCoco ? "COCO" : "IOHprofiler" },
                Objectives = [goal],
                Evaluations = Math.Max(entry.Total!.Value, logs.Max(blocks => blocks[place].Evaluations)),
                Target = !isCoco ? null : Find("Precision") is { } precision ? index.Number(precision, line) : isIndicator ? null : CocoPrecision,
                Values = curve,
                Caveat = logs[0][place].IsComposite ? $"{algorithm} is no run but a composite record: for each target, the expected running time of the best algorithm there." : null,
            };
        }
    }

    // A run starts with one or more lines of comment, of which at most one holds the columns' titles.
    private static List<Block> ReadBlocks(DataFile file, Layout layout)
    {
        List<Block> blocks = [];
        foreach (var (line, text) in file.Lines())
        {
            var block = blocks.LastOrDefault();
            if (text[0] is '%' or '"')
            {
                var isTitles = text.TrimStart('%', '"', ' ').StartsWith('f');
                if (block is null || block.Width > 0 || (isTitles && block.HasTitles))
                {
                    blocks.Add(block = new Block());
                }

                block.HasTitles |= isTitles;
                block.IsComposite |= text.Contains("algorithm type = best", StringComparison.Ordinal);
                continue;
            }

            var fields = DataFile.Fields(text);
            if (block is null || fields.Length <= layout.ValueColumn || (block.Width > 0 && fields.Length != block.Width))
            {
                throw file.Fault(line, block is null ? "Expected a header, which starts with % or a quote."
                    : $"Expected {(block.Width > 0 ? $"{block.Width} values, as in the rows before" : $"at least {layout.ValueColumn + 1} values, parted by spaces")}, not {fields.Length}.");
            }

            block.Width = fields.Length;
            block.Counted = file.Count(fields[0], line, block.Counted);
            block.Evaluations = block.Counted + (layout.CountsConstraints && !block.IsComposite ? file.Count(fields[1], line) : 0);
            block.Values.AddIfBetter(new CurvePoint(block.Evaluations, 0, file.Number(fields[layout.ValueColumn], line)), layout.Goal);
        }

        return blocks;
    }

    [GeneratedRegex("""\b(?<key>\w+)\s*=\s*(?:'(?<value>.*?)'(?=\s*(?:,|$))|"(?<value>.*?)"(?=\s*(?:,|$))|(?<value>[^,\s]*))""", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex KeyAndValue();

    // A bare instance is a run that never ended.
    [GeneratedRegex(@"^(?<instance>[0-9]{1,15})(?::(?<total>[^|]+)\|.+)?$")]
    private static partial Regex ListedRun();

    private sealed record Entry(Dictionary<string, string> Keys, long Line, DataFile Data, long Instance, double? Total);

    private sealed record Layout(Goal Goal, int ValueColumn, bool CountsConstraints);

    private sealed class Block
    {
        public List<CurvePoint> Values { get; } = [];

        public int Width { get; set; }

        public double Counted { get; set; }

        public double Evaluations { get; set; }

        public bool HasTitles { get; set; }

        public bool IsComposite { get; set; }
    }
}
