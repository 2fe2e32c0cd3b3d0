using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Review;
using Gomea.Experiments.Catalog.Brachytherapy;
using Gomea.Optimization;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>As much of a form's case as could be read. The parts that a wrong choice spoils stay as they were, so that it can be mended.</summary>
internal sealed record CaseReading
{
    private (string Case, string? Plan) Origin { get; init; }

    private ImportedCase? Imported { get; init; }

    /// <summary>The plans' files, where the case has several.</summary>
    public IReadOnlyList<string> Plans { get; private init; } = [];

    public CaseSettings? Settings { get; private init; }

    public CaseReview? Review { get; private init; }

    /// <summary>Null until the source and the prescription are known.</summary>
    public BrachytherapySetup? Setup { get; private init; }

    public ShownPlan? Stored { get; private init; }

    /// <summary>Why a file or a choice was refused.</summary>
    public string? Fault { get; private init; }

    public SourceModel? Source => Settings?.Source ?? Imported?.Plan.Source;

    public CaseReading Refused(string? fault) => this with { Setup = null, Stored = null, Fault = fault };

    /// <summary>Reads the case's files again only if they are other ones.</summary>
    /// <param name="inUsersTerms">Rewrites a message that may hold a path on the server.</param>
    public CaseReading With(BrachytherapyOptions options, Func<string, string> inUsersTerms)
    {
        var origin = (options.Case.Name, options.Plan);
        var next = origin == Origin ? Refused(null) : new CaseReading { Origin = origin, Settings = Settings };
        try
        {
            next = next with { Settings = options.ToCaseSettings() };
            next = next with { Imported = next.Imported ?? options.ReadCase() };
            next = next with { Review = CaseReview.Of(next.Imported, next.Settings, options.ToPlanningSettings()) };
            var setup = next.Review is { Source: not null, PrescriptionGy: not null, Organs.Count: > 0 } ? new BrachytherapySetup(options, next.Imported) : null;
            next = next with { Setup = setup, Stored = setup is { Case.Plan.HasTimes: true } ? ShownPlan.StoredIn(setup) : null };
        }
        catch (InputException error)
        {
            next = next with { Fault = inUsersTerms(error.Message) };
        }

        return next.Plans.Count == 0 && (next.Imported is null || options.Plan is not null) ? next with { Plans = PlansIn(options.Case.Path) } : next;
    }

    private static string[] PlansIn(string? path)
    {
        try
        {
            return path is not null && CaseReader.PlansIn(path) is { Count: > 1 } plans ? [.. plans] : [];
        }
        catch (InputException)
        {
            // Reading the case has named the damaged file already.
            return [];
        }
    }
}
