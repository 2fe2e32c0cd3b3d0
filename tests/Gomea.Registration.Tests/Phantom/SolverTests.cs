using System.Diagnostics;
using System.Globalization;
using Gomea.Imaging;
using Gomea.Registration.Phantom.Mechanics;
using static System.FormattableString;
using Xyz = System.Runtime.Intrinsics.Vector256<double>;

namespace Gomea.Registration.Tests.Phantom;

public sealed class SolverTests
{
    private const double Modulus = 2;
    private const double Poisson = 0.4;
    private const double Shear = Modulus / (2 + 2 * Poisson);
    private const double Bulk = Modulus / (3 - 6 * Poisson);

    [Fact]
    public void The_patch_test_gives_the_uniform_deformation_and_its_stress_on_a_distorted_mesh()
    {
        var (mesh, random) = (Block(3, 3, 3), new Random(1));
        static bool IsInner(Vector3D node) => node.ToArray().All(value => value is > 1 and < 29);
        var nodes = Array.ConvertAll(mesh.Nodes, node => IsInner(node) ? node + 3 * (new Vector3D(random.NextDouble(), random.NextDouble(), random.NextDouble()) - Vector3D.One / 2) : node);
        var (body, deformation) = (BodyOf(mesh, nodes), new Matrix3D(new(1.3, 0.2, -0.1), new(-0.3, 0.9, 0.1), new(0.25, 0, 0.95)));
        Array.ConvertAll(nodes, node => !IsInner(node)).CopyTo(body.IsHeld, 0);
        var x = Array.ConvertAll(nodes, node => (deformation * node + (IsInner(node) ? Vector3D.One : default)).Packed());

        Assert.True(new Equilibrium(body).Solve(x, body.RoughStiffness(), 1e-7, 500));
        Assert.All(nodes.Zip(x), pair => Assert.Equal(0, (deformation * pair.First - pair.Second.Unpacked()).Length, 1e-6));

        // The reactions on the face x = 30 add up to its area times the first column of the Piola-Kirchhoff stress.
        var (reactions, j, invariant) = (new Xyz[x.Length], deformation.Determinant, deformation.ToRowMajor().Sum(entry => entry * entry));
        body.Energy(x, reactions);
        var onFace = nodes.Zip(reactions).Aggregate(default(Vector3D), (sum, pair) => sum + pair.First.X / 30 * pair.Second.Unpacked());
        var inverse = deformation.Inverse().Transposed().X;
        var stress = Shear * Math.Pow(j, -2.0 / 3) * (deformation.X - invariant / 3 * inverse) + Bulk * (j - 1) * j * inverse;
        Assert.Equal(0, (onFace / 900 - stress).Length, 1e-6);
    }

    [Fact]
    public void The_gradient_is_that_of_the_energy_with_supports_and_loads()
    {
        var (mesh, random) = (Block(1, 1, 2), new Random(2));
        Xyz Any() => new Vector3D(random.NextDouble(), random.NextDouble(), random.NextDouble()).Packed();
        var (low, up) = (mesh.Locate(0, new(2, 3, 4)), new Vector3D(0.6, 0, 0.8).Packed());
        var body = BodyOf(mesh, mesh.Nodes);
        (body.Ties, body.Forces[3], body.Bedding[5]) = ([new Tie(low, Any(), 3, up, 0.1)], Any(), 4);
        var (x, direction) = (Array.ConvertAll(body.AtRest(), node => 0.62 * node + Any()), Array.ConvertAll(body.AtRest(), _ => Any()));
        var (gradient, moved) = (new Xyz[x.Length], new Xyz[x.Length]);
        double Along(double step)
        {
            Spatial.AddScaled(x, step, direction, moved);
            return body.Energy(moved, gradient);
        }

        var slope = (Along(1e-5) - Along(-1e-5)) / 2e-5;
        Along(0);

        Assert.Equal(1, Spatial.Dot(gradient, direction) / slope, 1e-7);
    }

    [Fact]
    public async Task A_beam_that_bends_far_agrees_with_calculix()
    {
        var ccx = Prerequisite.Program("ccx");
        var (mesh, force) = (Block(2, 2, 10), new Vector3D(2, 0.8, -0.3));
        var body = BodyOf(mesh, mesh.Nodes);
        Array.ConvertAll(mesh.Nodes, node => node.Z == 0).CopyTo(body.IsHeld, 0);
        body.Forces = Array.ConvertAll(mesh.Nodes, node => node.Z == 100 ? force.Packed() : Xyz.Zero);
        var x = body.AtRest();
        Assert.True(new Equilibrium(body).Solve(x, body.RoughStiffness(), 1e-5, 5000));

        using var folder = new ScratchFolder();
        folder.Write("beam.inp", string.Join('\n', Deck(mesh, force)) + "\n");
        using var process = Process.Start(new ProcessStartInfo(ccx, "beam") { WorkingDirectory = folder.Root, RedirectStandardOutput = true })!;
        var log = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.Contains("Job finished", log);
        var theirs = File.ReadLines(folder["beam.dat"]).TakeLast(x.Length)
            .Select(line => Vector3D.From([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(word => double.Parse(word, CultureInfo.InvariantCulture))])).ToArray();
        var (largest, gap) = (theirs.Max(moved => moved.Length), theirs.Select((moved, node) => (mesh.Nodes[node] + moved - x[node].Unpacked()).Length).Max());

        TestContext.Current.TestOutputHelper!.WriteLine($"The tip moves {largest} mm; the largest difference is {gap} mm.");
        Assert.InRange(largest, 40, 100);
        Assert.InRange(gap / largest, 0, 1e-3);
    }

    private static IEnumerable<string> Deck(CubeMesh mesh, Vector3D force) =>
    [
        "*NODE, NSET=ALL", .. mesh.Nodes.Select((node, index) => Invariant($"{index + 1}, {node.X}, {node.Y}, {node.Z}")),
        "*ELEMENT, TYPE=C3D4, ELSET=SOLID", .. mesh.Tetrahedra.Select((each, index) => $"{index + 1}, {string.Join(", ", each.Corners.ToArray().Select(node => node + 1))}"),
        "*MATERIAL, NAME=TISSUE", "*HYPERELASTIC, NEO HOOKE", Invariant($"{Shear / 2:F9}, {2 / Bulk:F9}"), "*SOLID SECTION, ELSET=SOLID, MATERIAL=TISSUE",
        "*BOUNDARY", .. mesh.Nodes.Index().Where(each => each.Item.Z == 0).Select(each => $"{each.Index + 1}, 1, 3"),
        "*STEP, NLGEOM", "*STATIC", "0.1, 1.0", "*CLOAD",
        .. from each in mesh.Nodes.Index() where each.Item.Z == 100 from axis in Enumerable.Range(0, 3) select Invariant($"{each.Index + 1}, {axis + 1}, {force[axis]:F3}"),
        "*NODE PRINT, NSET=ALL", "U", "*END STEP",
    ];

    private static CubeMesh Block(int x, int y, int z)
    {
        var mesh = new CubeMesh(10);
        mesh.Add(0, Enumerable.Range(0, x * y * z).Select(index => new Cell(index % x, index / x % y, index / (x * y))));
        return mesh;
    }

    private static Body BodyOf(CubeMesh mesh, Vector3D[] nodes) =>
        new(nodes) { Elements = [.. mesh.Tetrahedra.Select(each => new Element(each.Corners, each.Corners.Edges(nodes), Modulus, Poisson))] };
}
