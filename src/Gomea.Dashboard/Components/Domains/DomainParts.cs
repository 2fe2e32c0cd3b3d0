using Gomea.Dashboard.Components.Charts;

namespace Gomea.Dashboard.Components.Domains;

/// <summary>What a problem adds to the pages. A problem that is not listed gets the generated form and the common charts.</summary>
/// <param name="Problem">Its name in the catalog.</param>
internal sealed record DomainParts(string Problem)
{
    private static readonly DomainParts[] All =
    [
        new("formula") { Editor = typeof(Formulas.FormulaEditor), EditorLeads = true, EditorKeys = [Formulas.FormulaEditor.Objectives, Formulas.FormulaEditor.Constraints] },
        new("external") { Editor = typeof(External.ProgramPicker), EditorLeads = true, EditorKeys = [External.ProgramPicker.Key] },
        new("virtual-phantom") { Viewer = typeof(Phantom.PhantomViewer) },
        new("front-redistribution") { Viewer = typeof(Redistribution.LayoutViewer) },
        new("registration")
        {
            Viewer = typeof(Registration.RegistrationViewer),
            FrontShades = ["tre", "dice", "contourError"],
            Editor = typeof(Registration.RegistrationEditor),
            EditorKeys = Registration.RegistrationEditor.Keys,
        },
        Brachytherapy.PlanViewer.Parts,
    ];

    /// <summary>A <see cref="RunViewer"/>, shown on the run page below the front.</summary>
    public Type? Viewer { get; init; }

    /// <summary>Whether the viewer draws a finished run's front itself. It then comes first, and the common front only replays.</summary>
    public bool ViewerLeads { get; init; }

    /// <summary>Tinted areas of the common front, such as the plans that meet a protocol.</summary>
    public IReadOnlyList<Region> FrontRegions { get; init; } = [];

    /// <summary>The first of these measures that a run has colours the common front, until the user picks another.</summary>
    public IReadOnlyList<string> FrontShades { get; init; } = [];

    /// <summary>A <see cref="ProblemEditor"/>, shown in the form below the problem's fields.</summary>
    public Type? Editor { get; init; }

    /// <summary>Whether the editor comes before the fields instead.</summary>
    public bool EditorLeads { get; init; }

    /// <summary>The options that the editor sets, for which the form makes no field.</summary>
    public IReadOnlyList<string> EditorKeys { get; init; } = [];

    public static DomainParts Of(string problem) => Array.Find(All, parts => parts.Problem == problem) ?? new DomainParts(problem);
}
