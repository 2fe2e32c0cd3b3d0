using System.Runtime.InteropServices;
using Gomea.Imaging;

namespace Gomea.Dashboard.Components.Domains.Registration;

/// <summary>A point on a slice, in pixels, with the text beside it.</summary>
public sealed record SliceMark(double X, double Y, string Text, bool IsCross = false);

/// <summary>What is drawn over an image in one colour, in the pixels of its slice.</summary>
/// <param name="Colour">One of the names in <c>drawing.js</c>.</param>
public sealed record SliceOverlay(string Colour)
{
    /// <summary>Floats: x1, y1, x2, y2 for each line. One without length is a dot.</summary>
    public byte[] Lines { get; init; } = [];

    public IReadOnlyList<SliceMark> Marks { get; init; } = [];
}

/// <summary>How a scene is shown. Changing it sends no image again.</summary>
/// <param name="Images">For each pane, one of the names in <c>shading.js</c>.</param>
/// <param name="FixedWindow">The values of black and white.</param>
/// <param name="Blend">The warped image's share of a blend.</param>
public sealed record SliceLook(IReadOnlyList<string> Images, double[] FixedWindow, double[] MovingWindow, double Zoom = 1, double Blend = 0.5);

/// <summary>Images on one slice, and the overlays of each pane, for <c>slices.js</c>.</summary>
public sealed class SliceScene
{
    private static readonly string[] Letters = ["RL", "AP", "SI"];
    private static readonly string[] PlaneNames = ["Sagittal", "Coronal", "Axial"];

    /// <param name="inPatient">Whether the slice is turned as radiologists see it, with letters on its sides.</param>
    internal SliceScene(ImageGrid slice, bool inPatient, Dictionary<string, float[]> layers, params IEnumerable<SliceOverlay>[] overlays)
    {
        (Size, PixelMm) = ([slice.SizeX, slice.SizeY], slice.SpacingMm.ToArray(2));
        Layers = layers.ToDictionary(layer => layer.Key, layer => Bytes(layer.Value));
        Overlays = Array.ConvertAll(overlays, pane => pane.ToArray());

        // Left and back lie to the right and below; the head lies on top.
        Vector3D[] directions = [slice.Direction.X, slice.Direction.Y];
        Flipped = Array.ConvertAll(directions, direction => inPatient && MainAxis(direction) is var axis && direction[axis] > 0 == (axis == 2));
        Sides = inPatient ? string.Concat(directions.Select(MainAxis).Select(axis => Letters[axis])) : "";
    }

    /// <summary>Columns and rows.</summary>
    public int[] Size { get; }

    public double[] PixelMm { get; }

    public bool[] Flipped { get; }

    /// <summary>The letters of the left, right, upper and lower side.</summary>
    public string Sides { get; }

    /// <summary>Floats, row after row.</summary>
    public IReadOnlyDictionary<string, byte[]> Layers { get; }

    public IReadOnlyList<SliceOverlay[]> Overlays { get; }

    internal static byte[] Bytes(ReadOnlySpan<float> values) => MemoryMarshal.AsBytes(values).ToArray();

    /// <summary>The name of the slices across an index axis.</summary>
    internal static string PlaneName(ImageGrid volume, int axis) => PlaneNames[MainAxis(volume.Direction.Column(axis))];

    /// <summary>The three index axes, each under the name of its slices.</summary>
    internal static (string Value, string Text)[] PlaneChoices(ImageGrid volume) => [.. ((int[])[2, 1, 0]).Select(axis => ($"{axis}", PlaneName(volume, axis)))];

    private static int MainAxis(Vector3D direction) => Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(direction[axis]));
}
