using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog.Registration;
using Gomea.Experiments.Data;
using Gomea.Experiments.Options;

namespace Gomea.Dashboard.Components.Domains.Registration;

/// <summary>Previews both images, and writes the landmarks that are clicked on them into the experiment.</summary>
public sealed partial class RegistrationEditor
{
    private const string Guidance = "guidanceLandmarks";
    private const string Validation = "validationLandmarks";

    private static readonly (string Value, string Text)[] Uses = [(Guidance, "Guide the search"), (Validation, "Score the result")];

    private readonly Dial zoom = Dial.Zoom();
    private (string? Fixed, string? Moving) sources;
    private double[]?[] pending = [null, null];
    private IReadOnlyList<(string Name, double[] PointMm)>[] marks = [[], []];
    private List<Pair> pairs = [];
    private string use = Guidance;
    private string? read;

    /// <summary>The files of guidance and validation come after the preview, which belongs near the images' own fields.</summary>
    internal static string[] Keys { get; } = [Guidance, Validation, "guidance", "validation"];

    private static OptionDescriptor[] FilePairs { get; } = [.. new RegistrationEntry().Options.Where(option => option.Kind == OptionKind.Group && Keys.Contains(option.Key))];

    private string? FixedSource => Values["fixed"] is null ? RegistrationOptions.SquareToStar : SourceOf("fixed");

    private string? MovingSource => Values["moving"] is null && FixedSource is { } own && !UploadStore.IsId(own) ? own : SourceOf("moving");

    protected override void OnParametersSet()
    {
        if (sources != (FixedSource, MovingSource))
        {
            (sources, pending, read) = ((FixedSource, MovingSource), [null, null], null);
        }

        if (string.Join('|', Uses.Select(each => Values[each.Value]?.ToJsonString())) is var text && text != read)
        {
            read = text;
            Update();
        }
    }

    // The form's check names the rows that are no pair of points.
    private static double[][]? PointsOf(JsonNode? row) => row is JsonArray { Count: 4 or 6 } numbers && numbers.All(number => number?.GetValueKind() == JsonValueKind.Number)
        ? [.. numbers.Select(number => number!.Deserialize<double>()).Chunk(numbers.Count / 2)]
        : null;

    private string? SourceOf(string key) => Values[key] is JsonValue value && value.TryGetValue(out string? name) ? name : null;

    private JsonArray RowsOf(string key) => Values[key]?.DeepClone() as JsonArray ?? [];

    private void Update()
    {
        pairs = [.. from key in (string[])[Validation, Guidance]
                    from row in RowsOf(key).Index()
                    let points = PointsOf(row.Item)
                    where points is not null
                    select new Pair(key, row.Index, points)];
        marks = [.. Enumerable.Range(0, 2).Select(side =>
            pairs.Select(pair => (pair.Name, pair.PointsMm[side])).Concat(pending[side] is { } point ? [("new", point)] : []).ToArray())];
    }

    private void Place(int side, double[] pointMm)
    {
        pending[side] = pointMm;
        if (pending is [{ } inFixed, { } inMoving])
        {
            var rows = RowsOf(use);
            rows.Add(new JsonArray([.. inFixed.Concat(inMoving).Select(coordinate => JsonValue.Create(coordinate))]));
            (pending, Values[use]) = ([null, null], rows);
        }

        Update();
    }

    private void Remove(Pair pair)
    {
        var rows = RowsOf(pair.Key);
        rows.RemoveAt(pair.Row);
        Values[pair.Key] = rows.Count == 0 ? null : rows;
        Update();
    }

    private sealed record Pair(string Key, int Row, double[][] PointsMm)
    {
        public string Name => Key == Guidance ? $"G{Row + 1}" : $"{Row + 1}";
    }
}
