using System.Globalization;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog.Phantom;
using Gomea.Experiments.Services;
using Gomea.Imaging;
using Gomea.Registration.Phantom;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Phantom;

/// <summary>The picked solution, simulated again, as outlines over the target in three planes.</summary>
public sealed partial class PhantomViewer
{
    private const string Simulated = "simulated";
    private const string Source = "before";
    private const int ScaleMm = 30;
    private const double MarginMm = 10;

    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    private PhantomPlane[] planes = [];
    private int[] slices = [];
    private (string Kind, string Path)[][] drawings = [];
    private SimulatedLabels? simulated;
    private double[] dice = [];
    private double[]? variables;
    private string? failure;
    private string shown = Simulated;
    private int? drawnRow;
    private bool isSimulating;

    [Inject]
    private RunResults Results { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    private PhantomSetup Phantom => (PhantomSetup)Setup;

    private bool ShowsSimulated => simulated is not null && shown == Simulated;

    protected override void OnInitialized()
    {
        var (source, target, _) = Phantom.Case;
        var (low, high) = Mask.Extent(source.Concat(target).SelectMany(mask => new[] { mask.LowMm, mask.HighMm }));
        planes = PhantomPlane.Through(low - MarginMm * Vector3D.One, high + MarginMm * Vector3D.One, target[0].Grid.SpacingMm.ToArray().Min());

        // The axial plane starts through the bladder, and the other two through the vagina-uterus.
        var middles = target.Select(mask => mask.Centres.Aggregate((sum, centre) => sum + centre) / mask.Count).ToArray();
        slices = [.. planes.Select((plane, place) => Math.Clamp(View.Number(Key(place)) ?? plane.SliceOf(middles[place == 0 ? Organs.Bladder : Organs.Uterus]), 0, plane.Pixels - 1))];
        shown = View["outlines"] == Source ? Source : Simulated;
        DrawAll();
    }

    // One simulation at a time; what is picked meanwhile comes next.
    protected override async Task OnParametersSetAsync()
    {
        while (Front is { Rows.Count: > 0 } && drawnRow != Row && !isSimulating)
        {
            isSimulating = true;
            var solution = await Results.GetSolutionAsync(Run.Id, Row);
            (simulated, failure) = await Task.Run(() => Phantom.Case.Simulate(Phantom.Model, solution.Variables));
            dice = simulated is null ? [] : [.. Phantom.Case.Target.Select((target, organ) => simulated.Dice(organ, target))];
            (variables, drawnRow, isSimulating) = (solution.Variables, solution.Row, false);
            DrawAll();
        }
    }

    private string Key(int place) => planes[place].Name.ToLowerInvariant();

    private void Show(string outlines)
    {
        View.Set("outlines", shown = outlines);
        DrawAll();
    }

    private void Move(int place, int slice)
    {
        slices[place] = slice;
        drawings[place] = Draw(place);
    }

    private void DrawAll() => drawings = [.. Enumerable.Range(0, planes.Length).Select(Draw)];

    private (string, string)[] Draw(int place)
    {
        string Outline(Func<Vector3D, bool> holds) => planes[place].Outline(slices[place], holds);
        var (source, target, applicator) = Phantom.Case;
        return
        [
            .. target.Select(mask => ("target", Outline(mask.Contains))),
            ("applicator", applicator is null ? "" : Outline(applicator.Contains)),
            .. source.Select((mask, organ) => ($"organ-{organ}", Outline(ShowsSimulated ? point => simulated!.Contains(organ, point) : mask.Contains))),
        ];
    }
}
