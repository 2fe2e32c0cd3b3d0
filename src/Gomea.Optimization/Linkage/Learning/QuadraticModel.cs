using System.Numerics;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Algorithms.Baselines;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>A sparse quadratic that was fitted to an objective. A search can be rehearsed on it at no cost in evaluations.</summary>
/// <param name="Terms">Each is a weight times two variables. The first ones are the squares, in the variables' order.</param>
/// <param name="Start">The initial range, in the model's coordinates.</param>
internal sealed record QuadraticModel(double[] Gradient, (int First, int Second, double Weight)[] Terms, (double Low, double High)[] Start)
{
    private const int MostIterations = 300;
    private const double Fall = 1e-12;

    /// <summary>Whether RV-GOMEA, changing one variable at a time, gains twelve digits on the model within some evaluations.</summary>
    public bool YieldsToSingleVariables(double evaluations, ulong seed, CancellationToken cancellation)
    {
        if (Minimum() is not { } minimum)
        {
            return false;
        }

        var range = new VariableRanges([.. Start.Select((each, variable) => (each.Low - minimum[variable], each.High - minimum[variable]))]);
        var pairs = IndexSets.From(Terms.Select(term => new[] { term.First, term.Second }.Distinct()));
        var centred = new SubfunctionProblem<Products>(Gradient.Length, 1, range, pairs, new Products(Terms));
        var search = new RvGomea(centred, new RvGomeaSettings { Linkage = LinkageModel.Univariate(Gradient.Length) }, seed, WorkerTeam.Single);
        search.Step(evaluations, cancellation);
        var goal = Fall * search.Observe().Front[0][0];
        while (search.Step(evaluations, cancellation))
        {
            if (search.Observe().Front[0][0] <= goal)
            {
                return true;
            }
        }

        return false;
    }

    // By conjugate gradients, scaled by the diagonal. Null for a saddle, or a valley too narrow for them.
    private double[]? Minimum()
    {
        var (point, residual) = (new double[Gradient.Length], Array.ConvertAll(Gradient, slope => -slope));
        double[] Scaled() => [.. residual.Select((value, variable) => value / Terms[variable].Weight)];
        var direction = Scaled();
        var size = Triangle.Dot(residual, direction);
        var enough = Fall * Fall * size;
        for (var iteration = 0; iteration < MostIterations && size > enough; iteration++)
        {
            var bent = new double[point.Length];
            foreach (var (first, second, weight) in Terms)
            {
                bent[first] += weight * direction[second];
                bent[second] += weight * direction[first];
            }

            if (size / Triangle.Dot(direction, bent) is not (> 0 and var length))
            {
                return null;
            }

            VectorAlgebra.Combine(point, 1, direction, length);
            VectorAlgebra.Combine(residual, 1, bent, -length);
            var (scaled, before) = (Scaled(), size);
            size = Triangle.Dot(residual, scaled);
            VectorAlgebra.Combine(direction, size / before, scaled, 1);
        }

        return size <= enough && Terms.Take(point.Length).All(square => square.Weight > 0) ? point : null;
    }

    private readonly struct Products((int First, int Second, double Weight)[] terms) : ISubfunctionKernel
    {
        public bool IsCostly => false;

        public int TotalOf(int subfunction) => 0;

        public Vector<double> Evaluate(int subfunction, SolutionLanes x) => x[terms[subfunction].First] * x[terms[subfunction].Second] * terms[subfunction].Weight;
    }
}
