using System.Globalization;
using System.Text;
using Gomea.Imaging;

namespace Gomea.Dashboard.Components.Domains.Phantom;

/// <summary>One of the three planes through a box, as radiologists view it. It draws shapes as SVG paths, in units of half a pixel.</summary>
/// <param name="Edges">The letters at its left, top, right and bottom.</param>
internal sealed record PhantomPlane(string Name, int Normal, Vector3D Right, Vector3D Down, string Edges, Vector3D CentreMm, double PixelMm, int Pixels)
{
    public static PhantomPlane[] Through(Vector3D lowMm, Vector3D highMm, double finestMm)
    {
        const int MostPixels = 240;
        var sideMm = (highMm - lowMm).ToArray().Max();
        var pixelMm = Math.Max(finestMm, sideMm / MostPixels);
        var (centre, pixels) = ((lowMm + highMm) / 2, (int)Math.Ceiling(sideMm / pixelMm));
        return
        [
            new("Axial", 2, new(1, 0, 0), new(0, 1, 0), "RALP", centre, pixelMm, pixels),
            new("Coronal", 1, new(1, 0, 0), new(0, 0, -1), "RSLI", centre, pixelMm, pixels),
            new("Sagittal", 0, new(0, 1, 0), new(0, 0, -1), "ASPI", centre, pixelMm, pixels),
        ];
    }

    public double PlaceMm(int slice) => CentreMm[Normal] + Offset(slice);

    public int SliceOf(Vector3D pointMm) => Math.Clamp((int)Math.Round((pointMm[Normal] - PlaceMm(0)) / PixelMm), 0, Pixels - 1);

    /// <summary>The closed lines halfway between the pixels inside a shape and those outside, by marching squares.</summary>
    public string Outline(int slice, Func<Vector3D, bool> holds)
    {
        var (inside, origin) = (new bool[Pixels + 2, Pixels + 2], CentreMm + Offset(slice) * Matrix3D.Identity.Column(Normal));
        for (var pixel = 0; pixel < Pixels * Pixels; pixel++)
        {
            inside[1 + pixel % Pixels, 1 + pixel / Pixels] = holds(origin + Offset(pixel % Pixels) * Right + Offset(pixel / Pixels) * Down);
        }

        // Going round a square, a line runs from each side that enters the shape to the next that leaves it.
        Dictionary<(int X, int Y), (int X, int Y)> next = [];
        for (var square = 0; square < (Pixels + 1) * (Pixels + 1); square++)
        {
            var (y, x) = Math.DivRem(square, Pixels + 1);
            ReadOnlySpan<bool> corners = [inside[x, y], inside[x + 1, y], inside[x + 1, y + 1], inside[x, y + 1]];
            ReadOnlySpan<(int, int)> sides = [(2 * x, 2 * y - 1), (2 * x + 1, 2 * y), (2 * x, 2 * y + 1), (2 * x - 1, 2 * y)];
            for (var side = 0; side < 4; side++)
            {
                if (!corners[side] && corners[(side + 1) % 4])
                {
                    next[sides[side]] = sides[(side + (!corners[(side + 2) % 4] ? 1 : !corners[(side + 3) % 4] ? 2 : 3)) % 4];
                }
            }
        }

        StringBuilder path = new();
        while (next.Count > 0)
        {
            path.Append('M');
            for (var point = next.Keys.First(); next.Remove(point, out var after); point = after)
            {
                path.Append(CultureInfo.InvariantCulture, $"{point.X} {point.Y} ");
            }

            path.Append('Z');
        }

        return path.ToString();
    }

    private double Offset(int pixel) => (pixel - (Pixels - 1) / 2.0) * PixelMm;
}
