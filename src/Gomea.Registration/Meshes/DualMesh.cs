using Gomea.Imaging;
using Gomea.Optimization.Randomness;

namespace Gomea.Registration.Meshes;

/// <summary>
/// The dual-dynamic transformation (dissertation 6.4): each simplex of the fixed mesh maps linearly onto its twin in the
/// moving mesh. Both lie in mesh space, which is millimetres along the fixed image's axes, after pre-alignment.
/// </summary>
internal sealed record DualMesh(Lattice Lattice, Vector3D[] Fixed, Vector3D[] Moving)
{
    public Vector3D[] this[Side side] => side == Side.Fixed ? Fixed : Moving;

    public static DualMesh AtRest(Lattice lattice) => new(lattice, lattice.Rest, lattice.Rest);

    public DualMesh With(Side side, Vector3D[] positions) => side == Side.Fixed ? this with { Fixed = positions } : this with { Moving = positions };

    public void Gather(int simplex, out Corners inFixed, out Corners inMoving)
    {
        var vertices = Lattice.VerticesOf(simplex);
        Simplex.Gather(Fixed, vertices, out inFixed);
        Simplex.Gather(Moving, vertices, out inMoving);
    }

    /// <summary>The simplices that are folded in either mesh.</summary>
    public int CountFolded() => Enumerable.Range(0, Lattice.SimplexCount).Count(IsFolded);

    /// <summary>The meshes a share of the way to another pair. They may be folded.</summary>
    public DualMesh Towards(DualMesh other, double share)
    {
        Vector3D[] Blend(Side side) => [.. this[side].Zip(other[side], (from, to) => from + (to - from) * share)];
        return new DualMesh(Lattice, Blend(Side.Fixed), Blend(Side.Moving));
    }

    /// <summary>
    /// These meshes with their vertices moved at random by up to a share of the way to their neighbours. A vertex and its twin
    /// go the same way, which changes the transformation little, unless they are <paramref name="independent"/>.
    /// </summary>
    public DualMesh Shaken(RandomStream random, double share, bool independent, bool keepFixed)
    {
        var shaken = new DualMesh(Lattice, [.. Fixed], [.. Moving]);
        for (var (axis, stride) = (0, 1); axis < Lattice.Dimension; stride *= Lattice.Cells[axis++] + 3)
        {
            for (var vertex = 0; vertex < Fixed.Length; vertex++)
            {
                var inFixed = 2 * random.NextDouble() - 1;
                var inMoving = independent ? 2 * random.NextDouble() - 1 : inFixed;
                Vector3D Move(Vector3D[] positions, double amount) => (positions[vertex + Math.Sign(amount) * stride] - positions[vertex]) * (share * Math.Abs(amount));
                if (Lattice.IsFree(Side.Fixed, vertex, axis))
                {
                    shaken.Fixed[vertex] += keepFixed ? default : Move(Fixed, inFixed);
                    shaken.Moving[vertex] += Move(Moving, inMoving);
                }
                else if (independent && Lattice.IsCoreVertex(vertex))
                {
                    shaken.Moving[vertex] += Matrix3D.Identity.Column(axis) * (share * inMoving * Lattice.CellMm[axis]);
                }
            }
        }

        return shaken.RestoredAroundFolds(this);
    }

    /// <summary>
    /// The same transformation of the core on the halved lattice. The shell's simplices are cut anew; should one fold, the
    /// meshes relax towards rest until none does.
    /// </summary>
    public DualMesh Refined(Lattice halved)
    {
        const int RelaxationSteps = 10;
        var refined = new DualMesh(halved, [.. halved.Rest], [.. halved.Rest]);
        for (var vertex = 0; vertex < halved.Rest.Length; vertex++)
        {
            if (halved.IsCoreVertex(vertex))
            {
                var (even, odd) = Lattice.ParentsOf(halved, vertex);
                refined.Fixed[vertex] += (Fixed[even] - Lattice.Rest[even] + (Fixed[odd] - Lattice.Rest[odd])) / 2;
                refined.Moving[vertex] = (Moving[even] + Moving[odd]) / 2;
            }
        }

        var rest = AtRest(halved);
        return Enumerable.Range(0, RelaxationSteps)
            .Select(step => step == 0 ? refined : refined.Towards(rest, (double)step / RelaxationSteps))
            .FirstOrDefault(mesh => mesh.CountFolded() == 0, rest);
    }

    /// <summary>Takes the vertices of folded simplices from other meshes, in place, until that changes nothing more.</summary>
    public DualMesh RestoredAroundFolds(DualMesh unfolded)
    {
        for (var changed = true; changed;)
        {
            changed = false;
            foreach (var simplex in Enumerable.Range(0, Lattice.SimplexCount).Where(IsFolded))
            {
                foreach (var vertex in Lattice.VerticesOf(simplex))
                {
                    changed |= (Fixed[vertex], Moving[vertex]) != (unfolded.Fixed[vertex], unfolded.Moving[vertex]);
                    (Fixed[vertex], Moving[vertex]) = (unfolded.Fixed[vertex], unfolded.Moving[vertex]);
                }
            }
        }

        return this;
    }

    private bool IsFolded(int simplex)
    {
        Gather(simplex, out var inFixed, out var inMoving);
        return Simplex.IsFolded(Lattice.VolumeRatio(simplex, inFixed)) || Simplex.IsFolded(Lattice.VolumeRatio(simplex, inMoving));
    }
}
