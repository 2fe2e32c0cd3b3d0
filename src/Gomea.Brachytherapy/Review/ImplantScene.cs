using System.Numerics;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Imaging;

namespace Gomea.Brachytherapy.Review;

/// <summary>Points in patient coordinates (LPS, mm), a list for each axis.</summary>
internal sealed record ScenePoints(float[] X, float[] Y, float[] Z)
{
    public static ScenePoints From(IReadOnlyList<Vector3D> pointsMm) =>
        new([.. pointsMm.Select(point => (float)point.X)], [.. pointsMm.Select(point => (float)point.Y)], [.. pointsMm.Select(point => (float)point.Z)]);
}

/// <summary>An organ's surface, for display only. Triangle n has the corners I[n], J[n] and K[n].</summary>
internal sealed record OrganSurface(string Organ, ScenePoints Corners, int[] I, int[] J, int[] K);

/// <param name="FirstDwell">Where its dwell positions start in a plan's list of times.</param>
/// <param name="DistancesMm">For each dwell position, its distance from the catheter's far end.</param>
internal sealed record SceneCatheter(int Number, ScenePoints Path, int FirstDwell, ScenePoints Dwells, double[] DistancesMm)
{
    /// <summary>A plan's times in this catheter.</summary>
    public double[] SecondsOf(double[] plan) => plan[FirstDwell..(FirstDwell + DistancesMm.Length)];
}

/// <summary>The organs and catheters of a case, light enough for a 3D chart.</summary>
internal sealed record ImplantScene(IReadOnlyList<OrganSurface> Organs, IReadOnlyList<SceneCatheter> Catheters)
{
    private const int RingCorners = 32;
    private const int MostPlanes = 40;

    public static ImplantScene Of(PlanningCase planningCase)
    {
        var dwells = planningCase.Plan.Dwells;
        return new(
            [.. planningCase.Anatomy.Organs.Select(Surface)],
            [.. planningCase.Plan.Catheters.Select(catheter => new SceneCatheter(
                catheter.Number,
                ScenePoints.From(catheter.PathMm),
                catheter.FirstDwell,
                ScenePoints.From([.. catheter.Dwells.Select(dwell => dwells[dwell].CentreMm)]),
                [.. catheter.Dwells.Select(dwell => dwells[dwell].DistanceMm)]))]);
    }

    // Each outline is joined to the nearest one on the plane below, if they overlap; free ends get a lid.
    private static OrganSurface Surface(Organ organ)
    {
        List<Vector3D> corners = [];
        List<(int I, int J, int K)> triangles = [];
        foreach (var part in organ.Parts)
        {
            var every = (part.Slabs.Count + MostPlanes - 1) / MostPlanes;
            Ring[] below = [];
            foreach (var slab in part.Slabs.Where((_, plane) => plane % every == 0 || plane == part.Slabs.Count - 1))
            {
                Ring[] rings = [.. slab.Section.Polygons.Select(polygon => Ring.Add(polygon, corners, point => part.Frame.ToPatient(point.X, point.Y, slab.PlaneMm)))];
                var partners = Array.ConvertAll(rings, ring => below.Where(ring.Overlaps).MinBy(other => Vector2.Distance(ring.Centre, other.Centre)));
                triangles.AddRange(rings.Zip(partners).SelectMany(pair => pair.Second is { } partner ? pair.First.Join(partner) : pair.First.Lid()));
                triangles.AddRange(below.Except(partners).SelectMany(ring => ring!.Lid()));
                below = rings;
            }

            triangles.AddRange(below.SelectMany(ring => ring.Lid()));
        }

        return new(organ.Name, ScenePoints.From(corners), [.. triangles.Select(t => t.I)], [.. triangles.Select(t => t.J)], [.. triangles.Select(t => t.K)]);
    }

    private sealed record Ring(int First, Vector2 Centre, float RadiusMm)
    {
        // Evenly spaced corners that all turn the same way and start on the same side, and then their centre.
        public static Ring Add(Vector2[] polygon, List<Vector3D> corners, Func<Vector2, Vector3D> toPatient)
        {
            var turning = polygon.Select((corner, index) => Vector2.Cross(corner, polygon[(index + 1) % polygon.Length])).Sum();
            Vector2[] path = turning >= 0 ? [.. polygon, polygon[0]] : [polygon[0], .. Enumerable.Reverse(polygon)];
            var lengthMm = 0.0;
            double[] lengthUpTo = [.. path.Zip(path.Skip(1), (from, to) => lengthMm += Vector2.Distance(from, to) + 1e-6)];
            Vector2[] even = [.. Enumerable.Range(0, RingCorners).Select(corner => Shares.Pick(lengthUpTo, (double)corner / RingCorners))
                .Select(place => Vector2.Lerp(path[place.Index], path[place.Index + 1], (float)place.Share))];
            var centre = even.Aggregate(Vector2.Add) / RingCorners;
            var start = Enumerable.Range(0, RingCorners).MinBy(corner => Math.Abs(Math.Atan2(even[corner].Y - centre.Y, even[corner].X - centre.X)));
            corners.AddRange(even[start..].Concat(even[..start]).Append(centre).Select(toPatient));
            return new Ring(corners.Count - RingCorners - 1, centre, even.Max(corner => Vector2.Distance(corner, centre)));
        }

        public bool Overlaps(Ring other) => Vector2.Distance(Centre, other.Centre) < RadiusMm + other.RadiusMm;

        public IEnumerable<(int, int, int)> Join(Ring other) => Enumerable.Range(0, RingCorners).SelectMany(corner =>
            new[] { (other.At(corner), other.At(corner + 1), At(corner)), (other.At(corner + 1), At(corner + 1), At(corner)) });

        public IEnumerable<(int, int, int)> Lid() => Enumerable.Range(0, RingCorners).Select(corner => (At(corner), At(corner + 1), First + RingCorners));

        private int At(int corner) => First + corner % RingCorners;
    }
}
