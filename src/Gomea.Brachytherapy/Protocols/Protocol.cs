using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Protocols;

/// <summary>The criteria by which plans are judged.</summary>
internal sealed class Protocol
{
    public const int MostCriteria = 64;

    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Throws <see cref="InputException"/> unless the criteria give both objectives and name each index once.</summary>
    public Protocol(string name, IReadOnlyList<Criterion> criteria)
    {
        (Name, Criteria) = (name, criteria);
        if (criteria.Count > MostCriteria)
        {
            throw new InputException($"A protocol may have at most {MostCriteria} criteria.");
        }

        if (!criteria.Any(criterion => criterion.Role == CriterionRole.Coverage) || !criteria.Any(criterion => criterion.Role == CriterionRole.Sparing))
        {
            throw new InputException("A protocol needs at least one coverage criterion and one sparing criterion.");
        }

        if (criteria.GroupBy(criterion => (criterion.ColumnName, criterion.IsMinimum, criterion.Role)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException($"The protocol limits {twice.First().Organ} {twice.First().Index} twice in the same way.");
        }
    }

    /// <summary>Table 5.1 of the dissertation, with the roles of its section 5.2.4.</summary>
    public static Protocol AmcProstate { get; } = new("amc-prostate",
    [
        Criterion.Parse(OrganNames.Prostate, "V100 > 95%"),
        Criterion.Parse(OrganNames.Vesicles, "V80 > 95%"),
        Criterion.Parse(OrganNames.Bladder, "D1cc < 86%"),
        Criterion.Parse(OrganNames.Bladder, "D2cc < 74%"),
        Criterion.Parse(OrganNames.Rectum, "D1cc < 78%"),
        Criterion.Parse(OrganNames.Rectum, "D2cc < 74%"),
        Criterion.Parse(OrganNames.Urethra, "D0.1cc < 110%"),
        Criterion.Parse(OrganNames.Prostate, "V150 < 50%", CriterionRole.Constraint),
        Criterion.Parse(OrganNames.Prostate, "V200 < 20%", CriterionRole.Constraint),
        Criterion.Parse(OrganNames.Prostate, "D90 > 100%", CriterionRole.Report),
    ]);

    public static IReadOnlyList<Protocol> BuiltIn { get; } = [AmcProstate];

    public string Name { get; }

    public IReadOnlyList<Criterion> Criteria { get; }

    public IEnumerable<string> Organs => Criteria.Select(criterion => criterion.Organ).Distinct();

    public static Protocol Named(string name) => BuiltIn.FirstOrDefault(protocol => protocol.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no protocol '{name}'. The built-in protocols are {string.Join(", ", BuiltIn.Select(protocol => protocol.Name))}.");

    public static Protocol Read(string path) => Parse(JsonFields.ReadText(path), Path.GetFileName(path));

    public static Protocol Parse(string json, string fileName)
    {
        var root = JsonFields.Parse(json, fileName, "name", "criteria");
        var name = root.OptionalText("name") ?? Path.GetFileNameWithoutExtension(fileName);
        var lines = root.Objects("criteria", "organ", "aim", "role").Select(line => (Organ: line.Text("organ"), Aim: line.Text("aim"), Role: ReadRole(line))).ToArray();
        try
        {
            return From(name, lines);
        }
        catch (InputException exception)
        {
            throw new InputException($"{fileName}: {exception.Message}", exception);
        }
    }

    /// <summary>A protocol from the rows of an editor or an experiment file. An error names its row.</summary>
    public static Protocol From(string name, IEnumerable<(string Organ, string Aim, CriterionRole? Role)> lines) => new(name, [.. lines.Select((line, row) =>
    {
        try
        {
            return Criterion.Parse(line.Organ, line.Aim, line.Role);
        }
        catch (InputException exception)
        {
            throw new InputException($"criteria[{row}]: {exception.Message}", exception);
        }
    })]);

    /// <summary>The text of a protocol file.</summary>
    public string ToJson() => new JsonObject
    {
        ["version"] = JsonFields.FormatVersion,
        ["name"] = Name,
        ["criteria"] = new JsonArray([.. Criteria.Select(criterion => new JsonObject
        {
            ["organ"] = criterion.Organ,
            ["aim"] = criterion.Aim,
            ["role"] = criterion.Role.ToString().ToLowerInvariant(),
        })]),
    }.ToJsonString(Readable);

    private static CriterionRole? ReadRole(JsonFields line) => line.OptionalText("role") switch
    {
        null => null,
        var text when text.All(char.IsLetter) && Enum.TryParse<CriterionRole>(text, ignoreCase: true, out var role) => role,
        _ => throw line.Error("role", "must be coverage, sparing, constraint or report"),
    };
}
