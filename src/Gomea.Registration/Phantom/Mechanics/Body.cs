using System.Runtime.Intrinsics;
using Gomea.Imaging;
using Xyz = System.Runtime.Intrinsics.Vector256<double>;

namespace Gomea.Registration.Phantom.Mechanics;

/// <summary>A weighted sum of nodes: a point of the material, or the mean of some.</summary>
internal sealed record NodeMix(int[] Nodes, double[] Weights)
{
    public Xyz In(Xyz[] x)
    {
        var sum = Xyz.Zero;
        for (var i = 0; i < Nodes.Length; i++)
        {
            sum += Weights[i] * x[Nodes[i]];
        }

        return sum;
    }

    public void Spread(Xyz force, Xyz[] gradient)
    {
        for (var i = 0; i < Nodes.Length; i++)
        {
            gradient[Nodes[i]] += Weights[i] * force;
        }
    }
}

/// <summary>A spring from a point of the material to a place. Along <paramref name="Axis"/>, a unit vector, it has only a share of its stiffness.</summary>
internal readonly record struct Tie(NodeMix Point, Xyz Place, double Stiffness, Xyz Axis, double AxialShare);

/// <summary>Parts that must not enter each other.</summary>
internal interface IContact
{
    /// <summary>Returns the energy of the penalty, and adds its derivatives to <paramref name="gradient"/>.</summary>
    double AddEnergy(Xyz[] x, Xyz[] gradient);
}

/// <summary>Elements with their supports and loads, in millimetres and newtons. Equilibrium is a minimum of their potential energy.</summary>
internal sealed class Body(Vector3D[] restNodes)
{
    private readonly Xyz[] rest = Array.ConvertAll(restNodes, Spatial.Packed);

    public Element[] Elements { get; set; } = [];

    /// <summary>The nodes that stay where they are put.</summary>
    public bool[] IsHeld { get; } = new bool[restNodes.Length];

    /// <summary>For each node, the stiffness of a spring to its place at rest.</summary>
    public double[] Bedding { get; init; } = new double[restNodes.Length];

    public Xyz[] Forces { get; set; } = new Xyz[restNodes.Length];

    public Tie[] Ties { get; set; } = [];

    public IContact? Contact { get; init; }

    public Xyz[] AtRest() => [.. rest];

    /// <summary>Returns the potential energy, and writes its derivatives.</summary>
    public double Energy(Xyz[] x, Xyz[] gradient)
    {
        var supports = Xyz.Zero;
        for (var node = 0; node < x.Length; node++)
        {
            var moved = x[node] - rest[node];
            gradient[node] = Bedding[node] * moved - Forces[node];
            supports += moved * (0.5 * Bedding[node] * moved - Forces[node]);
        }

        foreach (var (point, place, stiffness, axis, share) in Ties)
        {
            var stretch = point.In(x) - place;
            var pull = stiffness * (stretch - (1 - share) * Vector256.Dot(stretch, axis) * axis);
            point.Spread(pull, gradient);
            supports += 0.5 * pull * stretch;
        }

        var energy = Vector256.Sum(supports) + StrainEnergy(x, gradient);
        return energy + (double.IsFinite(energy) ? Contact?.AddEnergy(x, gradient) ?? 0 : 0);
    }

    /// <summary>A factorized stand-in for the second derivatives, which does not depend on the pose.</summary>
    public EnvelopeMatrix RoughStiffness()
    {
        var firsts = Enumerable.Range(0, rest.Length).ToArray();
        foreach (var nodes in Elements.Select(element => element.Corners.ToArray()).Concat(Ties.Select(tie => tie.Point.Nodes)))
        {
            var least = nodes.Min();
            Array.ForEach(nodes, node => firsts[node] = Math.Min(firsts[node], least));
        }

        var matrix = new EnvelopeMatrix(firsts, IsHeld);
        Array.ForEach(Elements, element => element.AddStiffness(matrix));
        foreach (var ((nodes, weights), _, stiffness, _, _) in Ties)
        {
            for (var i = 0; i < nodes.Length; i++)
            {
                for (var k = 0; k <= i; k++)
                {
                    matrix.Add(nodes[i], nodes[k], stiffness * weights[i] * weights[k]);
                }
            }
        }

        for (var node = 0; node < rest.Length; node++)
        {
            matrix.Add(node, node, Bedding[node]);
        }

        matrix.Factorize();
        return matrix;
    }

    private double StrainEnergy(Xyz[] x, Xyz[] gradient)
    {
        var energy = 0.0;
        foreach (ref readonly var element in Elements.AsSpan())
        {
            energy += element.AddEnergy(x, gradient);
        }

        return energy;
    }
}
