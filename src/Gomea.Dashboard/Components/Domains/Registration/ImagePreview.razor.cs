using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog.Registration;
using Gomea.Experiments.Data;
using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;
using Gomea.Registration.Results;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Registration;

/// <summary>An uploaded or generated image, on which points can be clicked.</summary>
public sealed partial class ImagePreview
{
    private (string? Source, IReadOnlyList<(string Name, double[] PointMm)>? Marks) shown;
    private VoxelImage? image;
    private Func<int, SliceScene> sceneAt = null!;
    private SliceLook look = null!;
    private string? fault;
    private int axis;
    private int slice;

    /// <summary>An upload's id or a sample's name.</summary>
    [Parameter]
    public string? Source { get; set; }

    [Parameter]
    public bool IsMoving { get; set; }

    [Parameter]
    public double Zoom { get; set; } = 1;

    /// <summary>Give another list when they change.</summary>
    [Parameter]
    public IReadOnlyList<(string Name, double[] PointMm)> Marks { get; set; } = [];

    /// <summary>A point in the image's world, with as many coordinates as it has dimensions.</summary>
    [Parameter]
    public EventCallback<double[]> OnPick { get; set; }

    [Inject]
    private IDataLocator Locator { get; set; } = null!;

    private string Title => IsMoving ? "Moving image" : "Fixed image";

    private string Facts
    {
        get
        {
            string Along(Func<int, double> value) => string.Join(" × ", Enumerable.Range(0, image!.Grid.Dimension).Select(each => Display.Number(value(each))));
            return $"{Along(each => image!.Grid.Size(each))} voxels of {Along(each => image!.Grid.SpacingMm[each])} mm";
        }
    }

    protected override async Task OnParametersSetAsync()
    {
        var before = shown;
        shown = (Source, Marks);
        if (Source != before.Source)
        {
            (image, fault) = (null, null);
            await (Source is null ? Task.CompletedTask : ReadAsync(Source));
        }

        if (image is not null && shown != before)
        {
            UpdateScenes(image);
        }

        look = image is null || look.Zoom == Zoom ? look : look with { Zoom = Zoom };
    }

    private async Task ReadAsync(string source)
    {
        try
        {
            var (read, range) = await Task.Run(() => Locator.InUsersTerms(() =>
            {
                var isSample = source is RegistrationOptions.SquareToStar or RegistrationOptions.BreathingPhantom;
                var voxels = RegistrationFiles.Preview(new DataReference(source, isSample ? null : Locator.Locate(source, "")), IsMoving ? Side.Moving : Side.Fixed);
                return (voxels, IntensityRange.Robust(voxels));
            }));
            if (source == Source)
            {
                double[] window = [range.Low, range.Low + range.Width];
                (image, look, axis, slice) = (read, new SliceLook(["fixed"], window, window), 2, read.Grid.SizeZ / 2);
            }
        }
        catch (InputException error)
        {
            fault = source == Source ? error.Message : fault;
        }
    }

    private void Turn(int chosen)
    {
        (axis, slice) = (chosen, image!.Grid.Size(chosen) / 2);
        UpdateScenes(image);
    }

    private void UpdateScenes(VoxelImage voxels)
    {
        var (across, marks, colour) = (axis, Marks, IsMoving ? "moving" : "fixed");
        sceneAt = index =>
        {
            var plane = new SlicePlane(across, index);
            var grid = plane.In(voxels.Grid);
            var near = from mark in marks
                       let pixel = grid.WorldToIndex(Vector3D.From(mark.PointMm))
                       where Math.Abs(pixel.Z) <= 0.5
                       select new SliceMark(pixel.X, pixel.Y, mark.Name);
            return new SliceScene(grid, voxels.Grid.Dimension == 3, new() { ["fixed"] = plane.Cut(voxels) }, [new SliceOverlay(colour) { Marks = [.. near] }]);
        };
    }

    private Task PickAsync((double Column, double Row) pixel)
    {
        var grid = image!.Grid;
        var pointMm = new SlicePlane(axis, slice).In(grid).IndexToWorld(new Vector3D(pixel.Column, pixel.Row, 0));

        // A hundredth of a voxel, or finer.
        var decimals = Math.Clamp(2 - (int)Math.Floor(Math.Log10(grid.SpacingMm.ToArray(grid.Dimension).Min())), 0, 12);
        double[] rounded = Array.ConvertAll(pointMm.ToArray(grid.Dimension), coordinate => Math.Round(coordinate, decimals));
        return grid.Contains(Vector3D.From(rounded)) ? OnPick.InvokeAsync(rounded) : Task.CompletedTask;
    }
}
