using Gomea.Dashboard.Components.Common;
using Gomea.Imaging;
using Gomea.Registration.Redistribution;

namespace Gomea.Dashboard.Components.Domains.Redistribution;

/// <summary>The dots of a layout, in a picture where the triangle's side is 100 and y runs down from its top.</summary>
public sealed class TriangleDrawing
{
    private const double Side = 100;

    /// <summary>Orange, blue and pink of the Okabe-Ito palette, which stay apart for colour-blind readers and on both themes.</summary>
    private static readonly Matrix3D CornerRgb = new(new(230, 159, 0), new(0, 134, 208), new(204, 91, 167));

    internal TriangleDrawing(NormalizedFront front, IReadOnlyList<Vector3D> places)
    {
        Places = places;
        Colours = [.. front.Points.Select(Colour)];
        DotRadius = Math.Round(Math.Min(2.2, 0.27 * Side * Triangle.EvenSpacing(places.Count)), 2);
    }

    internal IReadOnlyList<Vector3D> Places { get; }

    /// <summary>From each point's objectives and not from its place, so that they show how well the layout keeps the front's structure.</summary>
    internal IReadOnlyList<string> Colours { get; }

    internal double DotRadius { get; }

    internal static string CornerColour(int corner) => Colour(Vector3D.One - Matrix3D.Identity.Column(corner));

    internal static string X(Vector3D place) => Display.Plain(Math.Round(Side * place.X, 2));

    internal static string Y(Vector3D place) => Display.Plain(Math.Round(Side * (Triangle.Height - place.Y), 2));

    internal static Vector3D PlaceAt(double x, double y) => new(x / Side, Triangle.Height - y / Side, 0);

    private static string Colour(Vector3D distances)
    {
        // The power lets the nearest corner's colour lead; an even blend of three is grey.
        var shares = Vector3D.From([.. distances.ToArray().Select(distance => Math.Pow(1.001 - distance, 4))]);
        var (red, green, blue) = CornerRgb * (shares / shares.Dot(Vector3D.One));
        return $"#{(int)red:x2}{(int)green:x2}{(int)blue:x2}";
    }
}
