using System.Numerics;
using Gomea.Imaging;
using Gomea.Optimization.Problems;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;

namespace Gomea.Registration.Search;

/// <summary>The factors of a weighted sum of the objectives, and of the bending energy that keeps a gradient solve smooth.</summary>
internal readonly record struct ObjectiveWeights(double Dissimilarity, double Deformation, double Guidance, double BendingMm2)
{
    public double Sum(ReadOnlySpan<double> objectives) =>
        Dissimilarity * objectives[0] + Deformation * objectives[1] + (objectives.Length > 2 ? Guidance * objectives[2] : 0);
}

/// <summary>
/// A weighted sum of the objectives, plus a barrier against folding, and its derivatives by the vertices of the
/// <paramref name="free"/> mesh. The barrier is zero until a simplex has lost most of its volume.
/// </summary>
/// <param name="objectives">Weighted by the mesh that is held, so that squeezing a mismatch gains nothing.</param>
internal sealed class WeightedCost(MeshObjectives objectives, ObjectiveWeights weights, Side free)
{
    private const double BarrierOnset = 0.3;
    private const double BarrierStrength = 0.1;

    // Springs resist only along their length. This much resistance across them keeps the matrix well conditioned.
    private const float CrossStiffness = 0.05f;

    private readonly Lattice lattice = objectives.Lattice;
    private readonly SimplexScratch scratch = objectives.CreateScratch();
    private readonly double barrierWeight = BarrierStrength * Math.Max(1, weights.Deformation) / objectives.Lattice.CoreSimplexCount;

    public double ValueOf(DualMesh mesh, ReadOnlySpan<double> totals, Bending bending)
    {
        if (totals[MeshObjectives.FoldedTotal] > 0)
        {
            return double.PositiveInfinity;
        }

        var barrier = 0.0;
        for (var simplex = 0; simplex < lattice.SimplexCount; simplex++)
        {
            Simplex.Gather(mesh[free], lattice.VerticesOf(simplex), out var corners);
            var volume = lattice.VolumeRatio(simplex, corners);
            barrier += volume < BarrierOnset ? Math.Pow(Math.Log(volume / BarrierOnset), 2) : 0;
        }

        return weights.Sum(objectives.ObjectivesOf(totals)) + weights.BendingMm2 * bending.Energy(Displacement(mesh)) + barrierWeight * barrier;
    }

    /// <summary>Fills in the equations at an unfolded mesh with the given totals.</summary>
    public void Linearise(DualMesh mesh, ReadOnlySpan<double> totals, NormalEquations equations)
    {
        var differentiate = objectives.Similarity.Differentiate(totals[MeshObjectives.SimilarityTotals..], free);
        equations.Reset(Displacement(mesh), weights.BendingMm2);
        for (var simplex = 0; simplex < lattice.SimplexCount; simplex++)
        {
            mesh.Gather(simplex, out var inFixed, out var inMoving);
            ref readonly var moved = ref free == Side.Fixed ? ref inFixed : ref inMoving;
            ref readonly var held = ref free == Side.Fixed ? ref inMoving : ref inFixed;
            if (simplex < lattice.CoreSimplexCount)
            {
                AddSprings(simplex, moved, held, objectives.StiffnessOf(simplex, inFixed), equations);
                if (objectives.Sampler.Sample(simplex, inFixed, inMoving, scratch.Samples, free))
                {
                    differentiate(scratch.Samples);
                    AddImage(simplex, lattice.VolumeRatio(simplex, held), equations);
                }
            }

            AddBarrier(simplex, moved, equations);
            if (weights.Guidance > 0 && objectives.Guidance is { } guidance)
            {
                guidance.Match(inFixed, inMoving, scratch.Nearby, scratch.Matches);
                foreach (var match in scratch.Matches)
                {
                    AddGuidance(simplex, moved, held, match, equations);
                }
            }
        }
    }

    private static Vector4 Sum(in Lanes3 lanes) => new(Vector.Sum(lanes.X), Vector.Sum(lanes.Y), Vector.Sum(lanes.Z), 0);

    private Vector4[] Displacement(DualMesh mesh) =>
        [.. mesh.Moving.Zip(mesh.Fixed, (inMoving, inFixed) => Block.Narrow(free == Side.Moving ? inMoving - inFixed : inFixed - inMoving))];

    private void AddSprings(int simplex, in Corners moved, in Corners held, double stiffness, NormalEquations equations)
    {
        var constants = objectives.Hooke.ConstantsOf(simplex);
        var vertices = lattice.VerticesOf(simplex);
        for (var edge = 0; edge < constants.Length; edge++)
        {
            var (from, to) = (Hooke.From[edge], Hooke.To[edge]);
            var along = moved[to] - moved[from];
            var length = along.Length;
            var direction = Block.Narrow(along) / (float)length;
            var constant = (float)(2 * weights.Deformation * stiffness * constants[edge]);
            var force = direction * (constant * (float)(length - (held[to] - held[from]).Length));
            equations.AddGradient(vertices[to], force);
            equations.AddGradient(vertices[from], -force);

            var block = (Block.Outer(direction, direction) + Block.Identity * CrossStiffness) * constant;
            equations.AddBlock(simplex, from, from, block);
            equations.AddBlock(simplex, to, to, block);
            block *= -1;
            equations.AddBlock(simplex, from, to, block);
            equations.AddBlock(simplex, to, from, block);
        }
    }

    private void AddImage(int simplex, double volume, NormalEquations equations)
    {
        var factor = (float)(weights.Dissimilarity * volume);
        var vertices = lattice.VerticesOf(simplex);
        var first = Force(null, 0);
        for (var corner = 1; corner < vertices.Length; corner++)
        {
            var patterns = objectives.Sampler.Patterns;
            var force = Force(corner == 1 ? patterns.X : corner == 2 ? patterns.Y : patterns.Z, objectives.Sampler.PatternStart(simplex));
            equations.AddGradient(vertices[corner], force * factor);
            first -= force;
        }

        equations.AddGradient(vertices[0], first * factor);

        // As if the image's gradient were the same all over the simplex: the mean product of two barycentric coordinates remains.
        var apart = StructureTensor() * (factor / (vertices.Length * (vertices.Length + 1)));
        for (var row = 0; row < vertices.Length; row++)
        {
            for (var column = 0; column < vertices.Length; column++)
            {
                equations.AddBlock(simplex, row, column, apart * (row == column ? 2 : 1));
            }
        }
    }

    private Vector4 Force(float[]? barycentric, int start)
    {
        var samples = scratch.Samples;
        Lanes3 sum = default;
        for (var i = 0; i < samples.Count; i += Vector<float>.Count)
        {
            var slope = samples.Weight.At(i) * samples.Slope.At(i) * (barycentric is null ? Vector<float>.One : barycentric.At(start + i));
            var gradient = samples.Gradient.Load(i);
            sum = new Lanes3(sum.X + slope * gradient.X, sum.Y + slope * gradient.Y, sum.Z + slope * gradient.Z);
        }

        return Sum(sum);
    }

    private Block StructureTensor()
    {
        var samples = scratch.Samples;
        Lanes3 squares = default, products = default;
        for (var i = 0; i < samples.Count; i += Vector<float>.Count)
        {
            var curvature = samples.Weight.At(i) * samples.Curvature.At(i);
            var (x, y, z) = samples.Gradient.Load(i);
            squares = new Lanes3(squares.X + curvature * x * x, squares.Y + curvature * y * y, squares.Z + curvature * z * z);
            products = new Lanes3(products.X + curvature * y * z, products.Y + curvature * x * z, products.Z + curvature * x * y);
        }

        var (diagonal, off) = (Sum(squares), Sum(products));
        return new Block(new(diagonal.X, off.Z, off.Y, 0), new(off.Z, diagonal.Y, off.X, 0), new(off.Y, off.X, diagonal.Z, 0));
    }

    private void AddBarrier(int simplex, in Corners moved, NormalEquations equations)
    {
        var volume = lattice.VolumeRatio(simplex, moved);
        if (volume >= BarrierOnset)
        {
            return;
        }

        var depth = Math.Log(BarrierOnset / volume);
        var (slope, curvature) = (-2 * barrierWeight * depth / volume, 2 * barrierWeight * (1 + depth) / (volume * volume));
        var perDeterminant = lattice.InverseRestDeterminant(simplex);
        var vertices = lattice.VerticesOf(simplex);
        Simplex.DeterminantGradient(moved, out var gradient);
        for (var row = 0; row < vertices.Length; row++)
        {
            equations.AddGradient(vertices[row], Block.Narrow(gradient[row] * (slope * perDeterminant)));
            for (var column = 0; column < vertices.Length; column++)
            {
                var scaled = gradient[row] * (curvature * perDeterminant * perDeterminant);
                equations.AddBlock(simplex, row, column, Block.Outer(Block.Narrow(scaled), Block.Narrow(gradient[column])));
            }
        }
    }

    // A distance is minimized as a square with the weight 1 / distance (Weiszfeld).
    private void AddGuidance(int simplex, in Corners moved, in Corners held, in GuidanceMatch match, NormalEquations equations)
    {
        var weight = weights.Guidance * match.Weight / Math.Max(match.MissMm.Length, objectives.ResolutionMm / 8);

        // A point in the held mesh maps with the corners. One in the free mesh maps against them, through the simplex's Jacobian.
        var transposed = match.Side == free ? (Simplex.Edges(held) * Simplex.Edges(moved).Inverse()).Transposed() : Matrix3D.Identity;
        var force = Block.Narrow(transposed * match.MissMm * (match.Side == free ? -weight : weight));
        var normal = (transposed * transposed.Transposed()).ScaleColumns(Vector3D.One * weight);
        var block = new Block(Block.Narrow(normal.X), Block.Narrow(normal.Y), Block.Narrow(normal.Z));
        var (x, y, z) = match.Barycentric;
        ReadOnlySpan<float> shares = [(float)(1 - x - y - z), (float)x, (float)y, (float)z];
        var vertices = lattice.VerticesOf(simplex);
        for (var row = 0; row < vertices.Length; row++)
        {
            equations.AddGradient(vertices[row], force * shares[row]);
            for (var column = 0; column < vertices.Length; column++)
            {
                equations.AddBlock(simplex, row, column, block * (shares[row] * shares[column]));
            }
        }
    }
}
