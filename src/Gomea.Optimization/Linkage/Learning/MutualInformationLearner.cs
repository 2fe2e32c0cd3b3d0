using Gomea.Optimization.Problems;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>
/// Learns a linkage tree in each generation from the mutual information in the selection (dissertation 2.4.2). With
/// several clusters there is one tree, from the correlations within them.
/// </summary>
internal sealed class MutualInformationLearner(Problem problem, int largestSet)
    : LinkageLearner(problem, new LinkageModel(Name, IndexSets.Windows(problem.Dimension, 1, 1)))
{
    private const string Name = "linkage-tree";

    public override MixingSchedule Next(Cohort[] cohorts)
    {
        var (dimension, width) = (Problem.Dimension, cohorts.Sum(cohort => cohort.Moments.RowLength));
        var (centred, lengths) = (new double[dimension * width], new double[dimension]);
        for (var variable = 0; variable < dimension; variable++)
        {
            var at = variable * width;
            foreach (var cohort in cohorts)
            {
                cohort.Moments.Centre(variable, cohort.Moments.Selection, centred.AsSpan(at));
                at += cohort.Moments.RowLength;
            }

            lengths[variable] = Math.Sqrt(Rows.Dot(centred, variable * width, centred, variable * width, width));
        }

        double SquaredCorrelation(int a, int b)
        {
            var correlation = Rows.Dot(centred, a * width, centred, b * width, width) / (lengths[a] * lengths[b]);
            return double.IsFinite(correlation) ? Math.Min(correlation * correlation, 1 - 1e-12) : 0;
        }

        // The mutual information of two normal variables is -ln(1 - r²) / 2, and more of it means nearer.
        var tree = LinkageTree.Build(dimension, (a, b) => Math.Log(1 - SquaredCorrelation(a, b)), largestSet);
        return Adopt(new LinkageModel(Name, IndexSets.From(tree.Select(node => node.Variables))) { Dependency = SquaredCorrelation });
    }
}
