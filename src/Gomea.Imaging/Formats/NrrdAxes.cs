using System.Text.RegularExpressions;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>Which axes of an NRRD file run through space, and where they lie.</summary>
internal sealed partial class NrrdAxes
{
    private readonly TextHeader header;
    private readonly string[]? kinds;
    private readonly string[]? directions;
    private readonly int[] spatial;

    public NrrdAxes(TextHeader header)
    {
        this.header = header;
        Sizes = header.Integers(1, "dimension")[0] is var rank and >= 2 and <= 4
            ? header.Integers((int)rank, "sizes")
            : throw new InputException("'dimension' must be 2, 3 or 4.");
        kinds = PerAxis("kinds");
        directions = PerAxis("spacedirections");
        spatial = [.. Enumerable.Range(0, Sizes.Length).Where(IsSpatial).Take(3)];
        if (spatial is not ([0, 1, ..] or [1, 2, ..]) || Sizes.Length - spatial.Length > 1 || spatial[^1] - spatial[0] >= spatial.Length)
        {
            throw new InputException("the axes are not two or three in space with at most one other, which comes first or last.");
        }
    }

    public long[] Sizes { get; }

    /// <summary>Whether the axis that is not in space varies fastest.</summary>
    public bool OtherAxisIsFirst => spatial[0] == 1;

    /// <summary>The length of each voxel's vector or colour. A last axis of another kind counts volumes instead.</summary>
    public int Components => OtherAxisIsFirst ? (int)Sizes[0] : IsColour || OtherKind.EndsWith("vector", StringComparison.Ordinal) ? (int)Sizes[^1] : 1;

    public bool IsColour => OtherKind is "rgb-color" or "rgba-color" or "3-color" or "4-color";

    private string OtherKind => spatial.Length == Sizes.Length ? "" : kinds?[OtherAxisIsFirst ? 0 : ^1] ?? "";

    public ImageGrid Grid()
    {
        var size = Array.ConvertAll(spatial, axis => Sizes[axis]);
        Vector3D[] steps = [.. directions is null ? AlignedSteps() : spatial.Select(axis => InLps("space directions", directions[axis])), default];
        var origin = header.Find("spaceorigin") is { } text ? InLps("space origin", text) : AlignedOrigin();
        return ImageLimits.Grid(size, origin, new Matrix3D(steps[0], steps[1], steps[2]));
    }

    [GeneratedRegex(@"\([^()]*\)|[^\s()]+")]
    private static partial Regex Entries();

    private string[]? PerAxis(string key)
    {
        if (header.Find(key) is not { } text)
        {
            return null;
        }

        string[] entries = [.. Entries().Matches(text.ToLowerInvariant()).Select(match => match.Value)];
        return entries.Length == Sizes.Length ? entries : throw new InputException($"the header's '{key}' needs one entry for each axis.");
    }

    private bool IsSpatial(int axis) =>
        directions is not null ? directions[axis] != "none" : kinds?[axis] is null or "domain" or "space" or "???" or "none";

    private IEnumerable<Vector3D> AlignedSteps()
    {
        var spacings = header.Numbers(Sizes.Length, "spacings");
        return spatial.Select((axis, index) => Matrix3D.Identity.Column(index) * (spacings is null || double.IsNaN(spacings[axis]) ? 1 : spacings[axis]));
    }

    /// <summary>An axis's minimum is the edge of its first voxel, unless its samples are nodes.</summary>
    private Vector3D AlignedOrigin()
    {
        if (directions is not null || header.Numbers(Sizes.Length, "axismins") is not { } minima)
        {
            return default;
        }

        var centres = PerAxis("centers") ?? PerAxis("centerings");
        return Vector3D.From([.. AlignedSteps().Select((step, index) =>
            double.IsNaN(minima[spatial[index]]) ? 0 : minima[spatial[index]] + (centres?[spatial[index]] == "node" ? 0 : step[index] / 2))]);
    }

    private Vector3D InLps(string key, string text)
    {
        var numbers = TextHeader.ParseNumbers(key, text.Trim('(', ')'));
        var vector = numbers.Length is >= 2 and <= 4
            ? Vector3D.From(numbers) * MmPerUnit()
            : throw new InputException($"the header's '{key}' holds a vector of {numbers.Length} numbers.");
        return header.Find("space")?.ToLowerInvariant().Replace("-time", "", StringComparison.Ordinal) switch
        {
            "right-anterior-superior" or "ras" or "rast" => vector.SwapRasAndLps(),
            "left-anterior-superior" or "las" or "last" => vector with { Y = 0 - vector.Y },
            null or "left-posterior-superior" or "lps" or "lpst" or "scanner-xyz" or "3d-right-handed" or "3d-left-handed" => vector,
            var other => throw new InputException($"the space '{Excerpt.Of(other)}' is not known."),
        };
    }

    private double MmPerUnit() => header.Find("spaceunits")?.Split('"') is [_, var unit, ..]
        ? LengthUnit.InMm(unit) ?? throw new InputException($"the space unit '{Excerpt.Of(unit)}' is not known.")
        : 1;
}
