using Gomea.Optimization.Algorithms.Amalgam;
using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>The inverse distance weighting surrogate-assisted evolutionary algorithm (Hoogenboom, chapter 3).</summary>
internal sealed class IdwSaea(Problem problem, IdwSaeaSettings settings, ulong seed, WorkerTeam workers) : SurrogateSearch(problem, settings, seed, workers)
{
    private const double LeastReach = 1e-4;

    private readonly IdwSaeaSettings settings = settings;
    private double reach = 1;
    private int? judged;

    /// <summary>The ranks, counted from 1, from which candidates may be chosen (equations 3.5 and 3.6). Rank 0 is the evaluated front.</summary>
    public static (int Lowest, int Highest) SelectableRanks(RankSelection selection, int ranks, int solutions) => (selection, (double)ranks / solutions) switch
    {
        (RankSelection.All, _) => (1, ranks),
        (RankSelection.Fixed, _) => (1, Math.Max(1, (int)(0.15 * ranks))),
        (_, <= 0.05) => (1, 1),
        (_, >= 0.55) => (Math.Max(1, (int)(0.65 * ranks)), Math.Max(1, (int)(0.95 * ranks))),
        _ => (1, Math.Max(1, (int)(0.3 * ranks))),
    };

    protected override (IReadOnlyList<Candidate> Found, IReadOnlyList<Candidate> Chosen) Propose(TrainingSet known, RandomStream stream, CancellationToken cancellation)
    {
        Steer(known);
        var found = SearchSurrogate(known, ref stream, cancellation)
            .Where(solution => -solution.Objectives[^1] > SamePoint && !TrainingSet.HasFailed(solution))
            .Select(solution => new Candidate(solution.Variables, solution.Objectives[..^1]))
            .ToArray();
        var gaining = LargestGains(found, known);
        var rest = found.Except(gaining).ToArray();
        return (found, [.. gaining, .. Choose(rest, Math.Min(settings.BatchSize - gaining.Count, rest.Length), ref stream)]);
    }

    // The reach grows after a batch of which a fifth has joined the front, and shrinks after any other. Once it has dwindled, it starts afresh.
    private void Steer(TrainingSet known)
    {
        if (settings.Steering && judged < known.Points.Count)
        {
            var paidOff = known.Best.Count(index => index >= judged) >= 0.2 * (known.Points.Count - judged);
            reach = Math.Min(1, reach * (paidOff ? 1.4 : 0.6));
            reach = reach < LeastReach ? 1 : reach;
        }

        judged = known.Points.Count;
    }

    private IReadOnlyList<Solution> SearchSurrogate(TrainingSet known, ref RandomStream random, CancellationToken cancellation)
    {
        var box = Space.Box([.. known.Best.Select(index => known.Points[index])], reach);
        var surrogate = new IdwProblem(known, new IdwSurrogate(known, settings), box, Starts(known, random.Split()));
        var inner = new MamalgamSettings
        {
            Linkage = settings.FullCovariance ? LinkageModel.Full(known.Dimension) : LinkageModel.Univariate(known.Dimension),
            BasePopulationSize = settings.PopulationSize,
            Clusters = settings.Clusters,
            ArchiveSize = settings.ArchiveSize,
            FollowsEachObjective = false,
            Interleaving = settings.StartNearFront ? int.MaxValue : 4,
        };
        var search = new MamalgamOptimizer(surrogate, inner, random.NextBits(), Workers);
        while (search.Step(settings.SurrogateEvaluations, cancellation))
        {
        }

        return search.Result();
    }

    // The evaluated front (3.4), and points around it at distances from a thousandth of the reach to all of it (5.2.1).
    private List<double[]> Starts(TrainingSet known, RandomStream random)
    {
        var best = known.Best.ToArray();
        random.Shuffle(best.AsSpan());
        var starts = best.Take(settings.PopulationSize / 4).Select(index => known.Points[index]).ToList();
        while (settings.StartNearFront && starts.Count < settings.PopulationSize)
        {
            var (centre, spread) = (known.Points[best[starts.Count % best.Length]], reach * Math.Pow(10, -3 * random.NextDouble()) / Math.Sqrt(known.Dimension));
            starts.Add(Array.ConvertAll(centre, value => value + spread * random.NextNormal()));
        }

        return starts;
    }

    // A candidate's gain is by how much it could worsen in all objectives and still not be dominated, by the front or an earlier choice.
    private List<Candidate> LargestGains(Candidate[] found, TrainingSet known)
    {
        var front = Array.ConvertAll(known.Best, index => known.Values[index]);
        var ranges = front[0].Select((_, axis) => front.Max(point => point[axis]) - front.Min(point => point[axis]) is > 0 and var range ? range : 1).ToArray();
        var gains = Array.ConvertAll(found, _ => double.PositiveInfinity);
        void Meet(double[] rival)
        {
            for (var index = 0; index < found.Length; index++)
            {
                var lead = double.NegativeInfinity;
                for (var axis = 0; axis < rival.Length; axis++)
                {
                    lead = Math.Max(lead, (rival[axis] - found[index].Predicted![axis]) / ranges[axis]);
                }

                gains[index] = Math.Min(gains[index], lead);
            }
        }

        Array.ForEach(front, Meet);
        List<Candidate> chosen = [];
        while (chosen.Count < (int)(settings.GainShare * settings.BatchSize) && gains.Any(gain => gain > 0))
        {
            chosen.Add(found[Array.IndexOf(gains, gains.Max())]);
            Meet(chosen[^1].Predicted!);
        }

        return chosen;
    }

    // Greedy scattered selection among the selectable ranks (3.3), and the nearest other ranks where those hold too few.
    private Candidate[] Choose(Candidate[] found, int count, ref RandomStream random)
    {
        if (count == 0)
        {
            return [];
        }

        var ranks = Ranks(found);
        var (lowest, highest) = SelectableRanks(settings.Selection, ranks.Max(), found.Length);
        int Outside(int index) => Math.Max(0, Math.Max(lowest - ranks[index], ranks[index] - highest));
        var slack = Enumerable.Range(0, found.Length).Select(Outside).Order().ElementAt(count - 1);
        var pool = Enumerable.Range(0, found.Length).Where(index => Outside(index) <= slack).ToArray();

        // Scattering begins at the largest value of an objective, and the best is wanted.
        var mirrored = Array.ConvertAll(found, candidate => Array.ConvertAll(candidate.Predicted!, value => -value));
        var space = new ObjectiveSpace(mirrored[0].Length);
        space.Fit(mirrored, pool);
        space.Scatter(mirrored, pool, count, ref random);
        return [.. pool.Take(count).Select(index => found[index])];
    }

    // In lexicographic order, a candidate comes after all that dominate it.
    private static int[] Ranks(Candidate[] found)
    {
        var (ranks, order) = (new int[found.Length], Enumerable.Range(0, found.Length).ToArray());
        Array.Sort(order, (first, second) => found[first].Predicted.AsSpan().SequenceCompareTo(found[second].Predicted));
        foreach (var (place, index) in order.Index())
        {
            ranks[index] = 1;
            foreach (var earlier in order.AsSpan(0, place))
            {
                ranks[index] = ranks[earlier] >= ranks[index] && Dominance.Dominates(found[earlier].Predicted, found[index].Predicted) ? ranks[earlier] + 1 : ranks[index];
            }
        }

        return ranks;
    }
}
