using Gomea.Experiments.Catalog.Brachytherapy;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>The workspace of a finished run, and until then the case's own plan.</summary>
public sealed partial class PlanViewer
{
    private ShownPlan? stored;

    internal static DomainParts Parts { get; } = new("brachytherapy")
    {
        Viewer = typeof(PlanViewer),
        ViewerLeads = true,
        FrontRegions = [PlanFigures.MeetsProtocol],
        Editor = typeof(CaseEditor),
        EditorKeys = CaseEditor.Keys,
    };

    protected override async Task OnInitializedAsync()
    {
        if (Front is not { Rows.Count: > 0 } && Setup is BrachytherapySetup { Case.Plan.HasTimes: true } planning)
        {
            stored = await Task.Run(() => ShownPlan.StoredIn(planning));
        }
    }
}
