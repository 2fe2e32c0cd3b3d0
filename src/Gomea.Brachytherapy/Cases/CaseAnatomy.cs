using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Protocols;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Cases;

/// <summary>An organ of the protocol, and the structures that stand for it. It has none where the case lacks the organ.</summary>
internal sealed record OrganMatch(string Organ, IReadOnlyList<Structure> Structures, bool ChosenByUser);

/// <summary>A criterion that cannot be applied to a case.</summary>
internal sealed record DroppedCriterion(Criterion Criterion, string Reason)
{
    public override string ToString() => $"The criterion {Criterion} is dropped: {Reason}.";
}

/// <summary>A case's structures matched to a protocol's organs, and the criteria that can then be applied.</summary>
internal sealed class CaseAnatomy
{
    public const string NoStructure = "none";
    public const string Joiner = " + ";

    private readonly List<string> notes = [];

    public CaseAnatomy(ImportedCase imported, CaseSettings settings)
    {
        Structure[] closed = [.. imported.Structures.Where(structure => structure.Contours.Any(contour => contour is { Kind: ContourKind.Closed, PointsMm.Count: >= 3 }))];
        string[] names = [.. settings.Protocol.Organs.Append(OrganNames.Urethra).Distinct()];
        var chosen = (settings.Structures ?? new Dictionary<string, string>()).ToLookup(pair => OrganNames.Canonical(pair.Key), pair => pair.Value, StringComparer.OrdinalIgnoreCase);
        if (chosen.FirstOrDefault(choice => !names.Contains(choice.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new InputException($"'structures' names the organ '{Excerpt.Of(unknown.Key)}', but the protocol's organs are {string.Join(", ", names)}.");
        }

        Matches = [.. names.Select(organ => chosen[organ].FirstOrDefault() is { } choice
            ? new OrganMatch(organ, Find(choice, organ, closed), ChosenByUser: true)
            : new OrganMatch(organ, Guess(organ, closed), ChosenByUser: false))];
        var solids = Matches.ToDictionary(match => match.Organ, match => SolidsOf(match, imported, settings.EndCaps));
        Organs = [.. Matches.Where(match => solids[match.Organ].Length > 0).Select(match => new Organ(
            match.Organ, TitleOf(match), solids[match.Organ], settings.ExcludeUrethra && IsTarget(match.Organ, settings.Protocol) ? solids[OrganNames.Urethra] : null))];
        Dropped = [.. settings.Protocol.Criteria.Select(Drop).OfType<DroppedCriterion>()];
        Criteria = [.. settings.Protocol.Criteria.Except(Dropped.Select(dropped => dropped.Criterion))];
    }

    /// <summary>The protocol's organs, and always the urethra.</summary>
    public IReadOnlyList<OrganMatch> Matches { get; }

    /// <summary>The organs that the case has.</summary>
    public IReadOnlyList<Organ> Organs { get; }

    /// <summary>The organs that have a coverage criterion.</summary>
    public IEnumerable<Organ> Targets => Organs.Where(organ => Criteria.Any(criterion => criterion.Organ == organ.Name && criterion.Role == CriterionRole.Coverage));

    public IReadOnlyList<Criterion> Criteria { get; }

    public IReadOnlyList<DroppedCriterion> Dropped { get; }

    public IReadOnlyList<string> Notes => notes;

    /// <summary>Why plans cannot be compared in both objectives, if they cannot.</summary>
    public string? Obstacle => new[] { CriterionRole.Coverage, CriterionRole.Sparing }
        .Where(role => Criteria.All(criterion => criterion.Role != role))
        .Select(role => $"No {role.ToString().ToLowerInvariant()} criterion of the protocol applies to this case: "
            + string.Join("; ", Dropped.Where(dropped => dropped.Criterion.Role == role).Select(dropped => dropped.Reason).Distinct())
            + ". Match its structures with the option 'structures', or use another protocol.")
        .FirstOrDefault();

    /// <summary>The value of <see cref="CaseSettings.Structures"/> that gives a match.</summary>
    public static string TitleOf(OrganMatch match) => match.Structures.Count == 0 ? NoStructure : string.Join(Joiner, match.Structures.Select(structure => structure.Name));

    public Organ? Find(string organ) => Organs.FirstOrDefault(candidate => candidate.Name == organ);

    /// <summary>An organ's place in the protocol, which gives it the same colour in every case.</summary>
    public int PlaceOf(string organ) => Matches.TakeWhile(match => match.Organ != organ).Count();

    private static bool IsTarget(string organ, Protocol protocol) =>
        organ != OrganNames.Urethra && protocol.Criteria.Any(criterion => criterion.Organ == organ && criterion.Role == CriterionRole.Coverage);

    private static Structure[] Find(string choice, string organ, Structure[] closed)
    {
        Structure? Named(string name) => closed.FirstOrDefault(structure => structure.Name == name.Trim())
            ?? closed.FirstOrDefault(structure => structure.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return Named(choice) is { } whole ? [whole]
            : choice.Trim().Length == 0 || choice.Trim().Equals(NoStructure, StringComparison.OrdinalIgnoreCase) ? []
            : [.. choice.Split(Joiner).Select(name => Named(name) ?? throw new InputException(
                $"'structures' takes '{Excerpt.Of(name)}' for the {organ}, but the case has no such structure with closed contours. "
                + $"It has {(closed.Length == 0 ? "none" : string.Join(", ", closed.Take(30).Select(structure => $"'{Excerpt.Of(structure.Name)}'")))}.")).Distinct()];
    }

    private Structure[] Guess(string organ, Structure[] closed)
    {
        var fits = OrganNames.BestFits(organ, closed.Select(structure => structure.Name));
        Structure[] found = [.. closed.Where(structure => fits.Contains(structure.Name))];
        if (found.Length <= 1 || fits.All(OrganNames.IsOneSide))
        {
            return found;
        }

        notes.Add($"Several structures could be the {organ} ({string.Join(", ", fits.Take(5).Select(Excerpt.Of))}), and the first is taken. Choose with the option 'structures'.");
        return [found[0]];
    }

    private Solid[] SolidsOf(OrganMatch match, ImportedCase imported, EndCaps endCaps)
    {
        Solid[] solids = [.. match.Structures.Select(structure => imported.SolidOf(structure, endCaps)).OfType<Solid>()];
        if (solids.Any(solid => solid.PartCount > 1))
        {
            notes.Add($"The contours of '{TitleOf(match)}' leave out several slices in a row, which count as outside it.");
        }

        return solids;
    }

    private DroppedCriterion? Drop(Criterion criterion) => Find(criterion.Organ) switch
    {
        null => new(criterion, $"no structure is matched to the {criterion.Organ}"),
        { VolumeCc: var volumeCc } when criterion.Index is { Kind: IndexKind.Dose, IsAbsolute: true } && criterion.Index.Level > volumeCc =>
            new(criterion, Invariant($"the {criterion.Organ} measures only {volumeCc:0.##} cc")),
        _ => null,
    };
}
