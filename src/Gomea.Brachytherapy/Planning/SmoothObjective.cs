using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Planning;

/// <summary>
/// What the warm start minimizes, for several plans at once: minus a soft LCI, plus penalties where sparing falls below
/// the plan's own level of LSI or a constraint is missed. Doses and gradients are each one matrix product over all plans.
/// </summary>
internal sealed class SmoothObjective(PlanningProblem problem, DoseRateMatrix matrix, double[] lsiLevels, WorkerTeam workers)
{
    // The gradient is summed in this many parts, whatever the number of threads.
    private const int Parts = 16;
    private const double SoftMinimumWidth = 0.2;
    private const double ConstraintReserve = 1;
    private const double JumpWeight = 5;

    private readonly TimeMatrix times = new(lsiLevels.Length, matrix.DwellCount);
    private readonly float[][] doses = [.. lsiLevels.Select(_ => new float[matrix.PointCount])];
    private readonly float[][] slopes = [.. lsiLevels.Select(_ => new float[matrix.PointCount])];
    private readonly DoseBand[][] bands = [.. lsiLevels.Select(_ => new DoseBand[matrix.Goals.Count])];
    private readonly float[][] partSums = [.. Enumerable.Range(0, Parts).Select(_ => new float[TimeMatrix.TeamsFor(lsiLevels.Length) * TimeMatrix.TeamSize * matrix.DwellCount])];

    /// <summary>Each plan's value, and its derivatives by the plan's times.</summary>
    public (double Value, double[] Gradient)[] Evaluate(IReadOnlyList<double[]> plans, double softness, double stiffness)
    {
        times.Reset(plans.Count, matrix.AllDwells);
        for (var plan = 0; plan < plans.Count; plan++)
        {
            for (var dwell = 0; dwell < matrix.DwellCount; dwell++)
            {
                times[plan, dwell] = (float)plans[plan][dwell];
            }
        }

        var indices = new SmoothIndices(matrix, softness);
        var values = new double[plans.Count];
        workers.For(matrix.BlockCount, (block, _) => DoseCalculator.WriteBlock(matrix.Block(block), times, block * PointCloud.BlockSize, PointCloud.BlockSize, doses));
        workers.For(plans.Count, (plan, _) => values[plan] = Judge(plan, indices, stiffness));
        workers.For(Parts, (part, _) => SumPart(part));
        return [.. plans.Select((seconds, plan) =>
        {
            var gradient = GradientOf(plan);
            return (values[plan] + PenaliseJumps(seconds, stiffness, gradient), gradient);
        })];
    }

    private double Judge(int plan, SmoothIndices indices, double stiffness)
    {
        var goals = matrix.Goals;
        double[] margins = [.. goals.Select((goal, index) => goal.Margin(indices.Amount(index, doses[plan], ref bands[plan][index])))];
        double[] coverage = [.. margins.Where((_, goal) => goals[goal].Role == CriterionRole.Coverage)];
        var least = coverage.Min();
        var softSum = coverage.Sum(margin => Math.Exp((least - margin) / SoftMinimumWidth));
        var value = SoftMinimumWidth * Math.Log(softSum) - least;
        Array.Clear(slopes[plan]);
        for (var goal = 0; goal < goals.Count; goal++)
        {
            var isCoverage = goals[goal].Role == CriterionRole.Coverage;
            var shortfall = isCoverage ? 0 : Math.Max(0, (goals[goal].Role == CriterionRole.Sparing ? lsiLevels[plan] : ConstraintReserve) - margins[goal]);
            var slope = isCoverage ? -Math.Exp((least - margins[goal]) / SoftMinimumWidth) / softSum : -2 * stiffness * shortfall;
            value += stiffness * shortfall * shortfall;
            if (slope < -1e-9)
            {
                indices.AddSlopes(goal, doses[plan], bands[plan][goal], slope * goals[goal].MarginPerAmount, slopes[plan]);
            }
        }

        return value;
    }

    private void SumPart(int part)
    {
        Span<float> tile = stackalloc float[DoseProduct.TileSize];
        var teamLength = TimeMatrix.TeamSize * matrix.DwellCount;
        Array.Clear(partSums[part]);
        for (var block = matrix.BlockCount * part / Parts; block < matrix.BlockCount * (part + 1) / Parts; block++)
        {
            for (var team = 0; team < times.TeamCount; team++)
            {
                for (var member = 0; member < Math.Min(TimeMatrix.TeamSize, times.PlanCount - team * TimeMatrix.TeamSize); member++)
                {
                    slopes[team * TimeMatrix.TeamSize + member].AsSpan(block * PointCloud.BlockSize, PointCloud.BlockSize).CopyTo(tile[(member * PointCloud.BlockSize)..]);
                }

                if (tile.ContainsAnyExcept(0f))
                {
                    DoseProduct.AddGradients(matrix.Block(block), tile, partSums[part].AsSpan(team * teamLength, teamLength));
                }
            }
        }
    }

    private double[] GradientOf(int plan)
    {
        var gradient = new double[matrix.DwellCount];
        foreach (var sums in partSums)
        {
            for (var dwell = 0; dwell < gradient.Length; dwell++)
            {
                gradient[dwell] += sums[(plan / TimeMatrix.TeamSize * gradient.Length + dwell) * TimeMatrix.TeamSize + plan % TimeMatrix.TeamSize];
            }
        }

        return gradient;
    }

    private double PenaliseJumps(double[] seconds, double stiffness, double[] gradient)
    {
        if (problem.Settings.MaxJumpSeconds is not { } limit)
        {
            return 0;
        }

        var weight = JumpWeight * stiffness / (problem.TypicalSeconds * problem.TypicalSeconds);
        var penalty = 0.0;
        foreach (var variable in problem.Active.Neighbours)
        {
            var jump = seconds[variable] - seconds[variable + 1];
            var excess = jump - Math.Clamp(jump, -limit, limit);
            penalty += weight * excess * excess;
            gradient[variable] += 2 * weight * excess;
            gradient[variable + 1] -= 2 * weight * excess;
        }

        return penalty;
    }
}
