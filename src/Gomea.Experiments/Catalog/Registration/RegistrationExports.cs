using Gomea.Imaging;
using Gomea.Imaging.Points;
using Gomea.Optimization.Threading;
using Gomea.Registration.Results;

namespace Gomea.Experiments.Catalog.Registration;

/// <summary>The files that a solution can be turned into. Images go from moving to fixed, and points from fixed to moving.</summary>
internal sealed class RegistrationExports
{
    private readonly List<(ExportKind Kind, Writer Write)> exports = [];

    public RegistrationExports(RegistrationOptions options, RegistrationFiles files)
    {
        var (inFixed, inMoving) = (files.Input.Fixed, files.Input.Moving);
        AddImage("displacement", "Displacement field, fixed to moving", (map, workers) => Warping.Displacement(map, inFixed.Grid, workers));
        AddImage("inverse-displacement", "Displacement field, moving to fixed", (map, workers) => Warping.Displacement(map.Inverse, inMoving.Grid, workers));
        AddImage("warped", "Moving image on the fixed grid", (map, workers) => Warp(RegistrationFiles.AsStored(inMoving, options.Moving), map, inFixed.Grid, workers));
        AddImage("inverse-warped", "Fixed image on the moving grid", (map, workers) => Warp(RegistrationFiles.AsStored(inFixed, options.Fixed), map.Inverse, inMoving.Grid, workers));
        AddImage("jacobian", "Jacobian determinant", (map, workers) => Warping.Jacobian(map, inFixed.Grid, workers));
        if (files.Labels is { } labels)
        {
            AddImage("labels", "Moving labels on the fixed grid", (map, workers) => Warping.PullBack(labels, map, inFixed.Grid, Interpolation.Nearest, 0, workers));
        }

        if (files.Dose is { } dose)
        {
            AddImage("dose", "Dose on the fixed grid", (map, workers) =>
                Warping.PullBack(dose with { StoredType = VoxelType.Float32 }, map, inFixed.Grid, Interpolation.Linear, 0, workers));
        }

        if (files.PointsMm.Count > 0)
        {
            exports.Add((new("points", "Fixed points in the moving image", ".csv"), (map, path, _) => PointFile.Write(new(map.Apply(files.PointsMm), files.Input.Dimension), path)));
        }
    }

    private delegate void Writer(SpaceMap map, string path, WorkerTeam workers);

    public IReadOnlyList<ExportKind> Kinds => [.. exports.Select(export => export.Kind)];

    public void Write(string kind, SpaceMap map, string path, WorkerTeam workers) => exports.Single(export => export.Kind.Name == kind).Write(map, path, workers);

    private static VoxelImage Warp(VoxelImage image, SpaceMap map, ImageGrid grid, WorkerTeam workers) =>
        Warping.PullBack(image, map, grid, Interpolation.Linear, (float)image.Statistics().Min, workers);

    private void AddImage(string name, string title, Func<SpaceMap, WorkerTeam, VoxelImage> create) =>
        exports.Add((new ExportKind(name, title, ".mha"), (map, path, workers) => ImageFile.Write(create(map, workers), path)));
}
