using Gomea.Analysis.Statistics;

namespace Gomea.Analysis.Comparing;

/// <summary>The share of pairs of a run and a target that a group has reached, by what it has spent.</summary>
internal sealed record Ecdf(string Group, IReadOnlyList<(double Spent, double Share)> Steps)
{
    private const int Cells = 400;

    /// <summary>A curve for each group that ran on all of the problems, which weigh the same.</summary>
    public static IReadOnlyList<Ecdf> Of(Comparison comparison, IReadOnlyList<ProblemCase> problems)
    {
        var ladders = problems.Select(problem => problem.Ladder()).ToList();
        return [.. comparison.Groups.Where(group => problems.Count > 0 && problems.All(problem => problem[group] is not null)).Select(group =>
        {
            var trials = problems.Select(problem => problem[group]!.Trials).ToList();
            var hits = (from index in Enumerable.Range(0, problems.Count)
                        from trial in trials[index]
                        from target in ladders[index]
                        select (Spent: trial.CostTo(target, comparison.Cost), Weight: 1.0 / problems.Count / trials[index].Count / ladders[index].Length))
                .OrderBy(hit => hit.Spent).ToList();
            var end = trials.SelectMany(some => some).Max(trial => trial.Run.Spent(comparison.Cost));
            List<(double, double)> steps = [];
            var (share, next) = (0.0, 0);
            foreach (var spent in Grid.Over(hits.Select(hit => hit.Spent).Append(end), Cells, logarithmic: true))
            {
                for (; next < hits.Count && hits[next].Spent <= spent; next++)
                {
                    share += hits[next].Weight;
                }

                steps.Add((spent, Math.Round(share, 12)));
            }

            return new Ecdf(group, steps);
        })];
    }
}
