using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Phantom.Mechanics;

namespace Gomea.Registration.Phantom;

/// <summary>
/// The virtual phantom (Hoogenboom 2.4): the bladder and the vagina-uterus as elastic solids in a bed of springs, deformed
/// by the applicator, padding, a force, the bladder's filling and each other. It is immutable, so any thread may simulate.
/// </summary>
internal sealed class PhantomModel
{
    /// <summary>The volume of an empty bladder.</summary>
    public const double BladderWallCc = 30;

    private const double PoissonsRatio = 0.4;
    private const double VaginaShare = 0.45;
    private const double BladderNeckMm = 10;
    private const double AxialShare = 0.05;
    private const double LeastFill = 0.1;
    private const int MostTetrahedra = 250_000;
    private const int LoadSteps = 3;
    private const int MostIterations = 600;

    // In N/mm² for each mm of penetration.
    private const double HardestContact = 0.5;

    // The stiffness of what surrounds each part as a whole, in N/mm.
    private const double UterusBedding = 30, BladderBedding = 5, NeckBedding = 30;

    private readonly CentreLine canal;
    private readonly OrganContact contact;
    private readonly Piece[] pieces;
    private readonly double[] bedding, forceShares;
    private readonly (NodeMix Slab, Vector3D From, Station To)[] holds;

    /// <param name="organs">Before the applicator is placed.</param>
    /// <param name="applicator">In its place.</param>
    /// <param name="sideMm">The side of the mesh's cubes.</param>
    public PhantomModel(IReadOnlyList<Mask> organs, Mask? applicator, double sideMm)
    {
        (Source, Mesh) = (organs, new CubeMesh(sideMm));
        var samples = organs.Select(organ => organ.Samples()).ToArray();
        var fills = Array.ConvertAll(samples, cells => cells.CountBy(cell => Cell.Holding(Mask.CentreOf(cell), sideMm)).ToDictionary());
        CheckSize(samples, fills.Sum(cubes => cubes.Count));
        foreach (var (organ, mask) in organs.Index())
        {
            Mesh.Add(organ, fills[organ].Keys.Concat(mask.Centres.Select(centre => Cell.Holding(centre, sideMm))));
        }

        canal = new CentreLine("The vagina-uterus in 'source'", samples[Organs.Uterus]);
        contact = new OrganContact(Mesh, samples);
        var tandem = applicator is null ? null : new CentreLine("The applicator", applicator.Samples());
        var entry = tandem?.ArcNearest(canal.Stations[0].Centre) ?? 0;
        Station? Inserted(double arcMm) => tandem is not null && entry + arcMm <= tandem.LengthMm ? tandem.At(entry + arcMm) : null;
        holds = [.. from each in canal.Stations.Zip(canal.Slabs) let to = Inserted(each.First.ArcMm) where to is not null select (Mean(Organs.Uterus, each.Second), each.First.Centre, to.Value)];
        pieces = [.. Mesh.Tetrahedra.Select(each =>
        {
            var station = canal.At(canal.ArcNearest(each.Corners.ToArray().Aggregate(default(Vector3D), (sum, node) => sum + Mesh.Nodes[node]) / 4));
            var fill = Math.Clamp(fills[each.Part].GetValueOrDefault(each.Cube) * Math.Pow(Mask.SampleMm / sideMm, 3), LeastFill, 1);
            return new Piece(each.Corners, each.Part, fill, station, Inserted(station.ArcMm)?.RadiusMm ?? 0);
        })];

        var (bladder, uterus) = (samples[Organs.Bladder].Select(Mask.CentreOf).ToArray(), samples[Organs.Uterus].Select(Mask.CentreOf).ToArray());
        bedding = Spread((Mean(Organs.Uterus, uterus), UterusBedding), (Mean(Organs.Bladder, bladder), BladderBedding),
            (Mean(Organs.Bladder, [.. bladder.Where(point => point.Z <= bladder[0].Z + BladderNeckMm)]), NeckBedding));

        // A trace of bedding everywhere keeps an island of stray voxels from floating.
        bedding = Array.ConvertAll(bedding, stiffness => stiffness + 1e-6);
        forceShares = Spread((Mean(Organs.Uterus, [.. canal.Slabs.Where((_, slab) => canal.Stations[slab].ArcMm > VaginaShare * canal.LengthMm).SelectMany(slab => slab)]), 1));
        if (tandem is not null && (holds.Length < 2 || (holds[0].To.Centre - holds[0].From).Length > 50))
        {
            throw new InputException("The applicator does not enter the vagina of 'source'. All images must be in the same coordinates.");
        }
    }

    public IReadOnlyList<Mask> Source { get; }

    public CubeMesh Mesh { get; }

    /// <summary>The nodes in equilibrium, or null if none was found. The loads grow in steps.</summary>
    public Vector3D[]? Simulate(PhantomParameters parameters, double toleranceMm = 0.01, CancellationToken cancellation = default)
    {
        var pressurePerMm = Math.Min(HardestContact, 0.5 * Math.Min(parameters.BladderModulus, parameters.UterusModulus + 0.1));
        var body = new Body(Mesh.Nodes) { Bedding = bedding, Contact = contact.Begin(pressurePerMm) };
        var (solver, x) = (new Equilibrium(body), body.AtRest());
        for (var step = 1; step <= LoadSteps; step++)
        {
            Load(body, parameters, (double)step / LoadSteps);
            if (!solver.Solve(x, body.RoughStiffness(), step < LoadSteps ? 30 * toleranceMm : toleranceMm, MostIterations, cancellation) && step == LoadSteps)
            {
                return null;
            }
        }

        return Array.ConvertAll(x, Spatial.Unpacked);
    }

    private static void CheckSize(Cell[][] samples, int cubes)
    {
        if (Array.FindIndex(samples, cells => cells.Length < 125) is >= 0 and var small)
        {
            throw new InputException($"The {Organs.Names[small]} in 'source' is smaller than 1 cc. Check its label and the voxel size.");
        }

        if (6 * cubes > MostTetrahedra)
        {
            throw new InputException($"The mesh would have {6 * cubes} tetrahedra, and the limit is {MostTetrahedra}. Choose a larger 'resolutionMm'.");
        }
    }

    // Filling, padding and the applicator's bulk change the shape in which an element is free of stress.
    private void Load(Body body, PhantomParameters parameters, double share)
    {
        var swelling = double.Lerp(1, Math.Cbrt((BladderWallCc + parameters.FillingCc) / Source[Organs.Bladder].VolumeCc), share);
        body.Elements = Array.ConvertAll(pieces, piece =>
        {
            var (edges, (arcMm, _, axis, radiusMm)) = (piece.Corners.Edges(Mesh.Nodes), piece.Canal);
            if (piece.Organ == Organs.Bladder)
            {
                return new Element(piece.Corners, edges.ScaleColumns(Vector3D.One * swelling), piece.Fill * parameters.BladderModulus, PoissonsRatio);
            }

            var widening = double.Lerp(1, (double.Hypot(radiusMm, piece.ApplicatorMm) + parameters.PaddingMm(arcMm / (VaginaShare * canal.LengthMm)) / 2) / radiusMm, share);
            Vector3D Widened(Vector3D edge) => widening * edge + (1 - widening) * edge.Dot(axis) * axis;
            return new Element(piece.Corners, new(Widened(edges.X), Widened(edges.Y), Widened(edges.Z)), piece.Fill * parameters.UterusModulus, PoissonsRatio);
        });
        body.Forces = Array.ConvertAll(forceShares, part => (share * part * parameters.ForceN).Packed());
        var grip = 100 * (1 + parameters.UterusModulus);
        body.Ties = Array.ConvertAll(holds, hold => new Tie(hold.Slab, (hold.From + share * (hold.To.Centre - hold.From)).Packed(), grip, hold.To.Direction.Packed(), AxialShare));
    }

    private NodeMix Mean(int organ, Vector3D[] points)
    {
        var weights = Spread([.. points.Select(point => (Mesh.Locate(organ, point), 1.0 / points.Length))]);
        int[] nodes = [.. Enumerable.Range(0, weights.Length).Where(node => weights[node] != 0)];
        return new NodeMix(nodes, Array.ConvertAll(nodes, node => weights[node]));
    }

    private double[] Spread(params (NodeMix Over, double Amount)[] parts)
    {
        var shares = new double[Mesh.Nodes.Length];
        foreach (var ((nodes, weights), amount) in parts)
        {
            for (var i = 0; i < nodes.Length; i++)
            {
                shares[nodes[i]] += amount * weights[i];
            }
        }

        return shares;
    }

    /// <param name="Fill">The share of its cube that the organ fills, by which its stiffness is scaled.</param>
    /// <param name="ApplicatorMm">The applicator's radius at its place along the canal.</param>
    private readonly record struct Piece(Corners Corners, int Organ, double Fill, Station Canal, double ApplicatorMm);
}
