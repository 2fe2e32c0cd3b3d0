using Gomea.Imaging;
using Gomea.Optimization;

namespace Gomea.Registration.Phantom;

/// <summary>The organs before and after the applicator was placed, and the applicator, all in the same coordinates.</summary>
internal sealed record PhantomCase(IReadOnlyList<Mask> Source, IReadOnlyList<Mask> Target, Mask? Applicator)
{
    private const double MostIntersection = 0.05;

    /// <summary>The masks of a label image.</summary>
    /// <param name="key">The image's name in messages.</param>
    /// <param name="labels">For each organ, the labels that make it up.</param>
    public static Mask[] OrgansIn(VoxelImage image, string key, params IReadOnlyList<int>[] labels) => [.. labels.Select((own, organ) =>
    {
        var (name, wanted) = ($"The {Organs.Names[organ]} in '{key}'", own.ToArray());
        var voxels = Array.ConvertAll(image.Voxels, value => value != 0 && wanted.AsSpan().Contains((int)value));
        return voxels.Contains(true) ? new Mask(name, image.Grid, voxels) : throw new InputException(
            $"{name} should have the label {string.Join(" or ", own)}, but the image has only {string.Join(", ", image.Voxels.Distinct().Take(30).Select(value => (int)value).Order())}.");
    })];

    /// <summary>The simulated organs on the target's grid, or why there are none.</summary>
    public (SimulatedLabels? Labels, string? Failure) Simulate(PhantomModel model, double[] parameters, CancellationToken cancellation = default) =>
        model.Simulate(new PhantomParameters(parameters), cancellation: cancellation) is not { } nodes ? (null, "The solver found no equilibrium.")
        : SimulatedLabels.Of(model, nodes, Target[0].Grid) is not { } labels ? (null, "The organs span too many of the target's voxels.")
        : labels.Intersection > MostIntersection ? (null, "The organs intersect.")
        : (labels, null);
}
