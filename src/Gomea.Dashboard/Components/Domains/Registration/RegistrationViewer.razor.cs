using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog.Registration;
using Gomea.Experiments.Services;
using Gomea.Imaging;
using Gomea.Registration.Images;
using Gomea.Registration.Results;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Registration;

/// <summary>The picked solution of a registration: both images and their match, slice by slice.</summary>
public sealed partial class RegistrationViewer
{
    private const string AllPlanes = "all";
    private const int MostListedLandmarks = 500;
    private const Overlays FirstOverlays = Overlays.Landmarks | Overlays.Contours;

    private static readonly (string Value, string Text)[] Results =
        [("warped", "Warped"), ("checkerboard", "Checkerboard"), ("blend", "Blend"), ("difference", "Difference"), ("jacobian", "Jacobian")];

    private readonly Dial zoom = Dial.Zoom();
    private readonly Dial blend = new("Blend", Dial.Steps / 2, share => share, share => $"{Display.Plain(Math.Round(100 * share))}%");
    private Dial level = null!, window = null!;
    private Dial[] dials = [];
    private int[] slices = [];
    private Func<int, SliceScene>[] sceneAt = [];
    private SolutionScenes? scenes;
    private SliceLook look = null!;
    private Overlays overlays;
    private string planes = "", result = "";
    private int? drawnRow;
    private int wantedRow;
    private bool isReading;

    [Inject]
    private RunResults Stored { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    private RegistrationSetup Problem => (RegistrationSetup)Setup;

    private ImageGrid Grid => Problem.Files.Input.Fixed.Grid;

    private bool IsVolume => Grid.Dimension == 3;

    private (string Value, string Text)[] PlaneChoices => [.. SliceScene.PlaneChoices(Grid), (AllPlanes, "All three")];

    private int[] Axes => planes == AllPlanes ? [2, 1, 0] : [planes[0] - '0'];

    private string[] Titles => ["Fixed", "Moving, pre-aligned", Array.Find(Results, choice => choice.Value == result).Text];

    private IEnumerable<(Overlays Overlay, string Text)> OverlayChoices =>
        new[] { (Overlays.Meshes, "Meshes"), (Overlays.Grid, "Deformed grid"), (Overlays.Landmarks, "Landmarks"), (Overlays.Contours, "Contours") }
            .Where(choice => choice.Item1 switch { Overlays.Landmarks => scenes!.Landmarks.Count > 0, Overlays.Contours => scenes!.HasContours, _ => true });

    private (string Title, string Low, string Middle, string High)? ColourKey => result switch
    {
        "jacobian" => ("Size in moving ÷ size in fixed", "1/3", "1", "3"),
        "difference" => ("Warped minus fixed", Display.Number(-window.Value / 2), "0", Display.Number(window.Value / 2)),
        _ => null,
    };

    protected override void OnInitialized()
    {
        var range = Problem.Model.FixedRange;
        level = new("Level", Dial.Steps / 2, share => range.Low + share * range.Width, value => Display.Number(value));
        window = new("Window", Dial.Steps / 2, share => range.Width * Math.Max(2 * share, 0.005), value => Display.Number(value));
        dials = [level, window, zoom, blend];
        foreach (var dial in dials)
        {
            dial.Place = View.Number(dial.Key) ?? dial.Place;
        }

        var centre = Grid.WorldToIndex(Problem.Model.Plan.MeshToWorld.Apply(Problem.Model.Plan.Core.Centre));
        slices = [.. Enumerable.Range(0, 3).Select(axis => SliceAt(axis, View.Number($"slice{axis}") ?? centre[axis]))];
        planes = IsVolume && View["planes"] is { } kept and (AllPlanes or "0" or "1") ? kept : "2";
        result = Array.Find(Results, choice => choice.Value == View["image"]).Value ?? Results[0].Value;
        overlays = (Overlays?)View.Number("overlays") ?? FirstOverlays;
        UpdateLook();
    }

    protected override Task OnParametersSetAsync() => Front is { Rows.Count: > 0 } ? ShowRowAsync(Row) : Task.CompletedTask;

    // One solution is read at a time, and the latest pick wins.
    private async Task ShowRowAsync(int row)
    {
        wantedRow = row;
        while (!isReading && drawnRow != wantedRow)
        {
            isReading = true;
            var solution = await Stored.GetSolutionAsync(Run.Id, wantedRow);
            scenes = await Task.Run(() => new SolutionScenes(Problem.Files, Problem.View(solution.Variables)));
            (drawnRow, isReading) = (solution.Row, false);
            UpdateScenes();
            StateHasChanged();
        }
    }

    private int SliceAt(int axis, double index) => Math.Clamp((int)Math.Round(index), 0, Grid.Size(axis) - 1);

    private void UpdateScenes()
    {
        var (source, wanted) = (scenes!, overlays);
        sceneAt = [.. Enumerable.Range(0, 3).Select(axis => (Func<int, SliceScene>)(index => source.At(new SlicePlane(axis, index), wanted)))];
    }

    // The moving image's window is the fixed one's on its own intensity scale.
    private void UpdateLook()
    {
        var own = new IntensityRange(level.Value - window.Value / 2, level.Value + window.Value / 2);
        var other = own.Converted(Problem.Model.FixedRange, Problem.Model.MovingRange);
        look = new SliceLook(["fixed", "moving", result], [own.Low, own.High], [other.Low, other.High], zoom.Value, blend.Value);
    }

    private void Turn(Dial dial, int place)
    {
        dial.Place = place;
        UpdateLook();
    }

    private void ShowPlanes(string choice)
    {
        planes = choice;
        Keep();
    }

    private void ShowResult(string choice)
    {
        result = choice;
        UpdateLook();
        Keep();
    }

    private void Toggle(Overlays overlay)
    {
        overlays ^= overlay;
        UpdateScenes();
        Keep();
    }

    private void GoTo(LandmarkRow landmark)
    {
        var index = Grid.WorldToIndex(landmark.Error.FixedMm);
        slices = [.. Enumerable.Range(0, 3).Select(axis => SliceAt(axis, index[axis]))];
        Keep();
    }

    private void Keep() => View.Set(
    [
        ("image", result == Results[0].Value ? null : result), ("planes", planes == "2" ? null : planes), ("overlays", overlays == FirstOverlays ? null : (int)overlays),
        .. dials.Select(dial => (dial.Key, (object?)dial.Moved)),
        .. slices.Select((index, axis) => ($"slice{axis}", IsVolume ? (object?)index : null)),
    ]);
}
