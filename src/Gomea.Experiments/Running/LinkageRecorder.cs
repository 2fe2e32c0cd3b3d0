using Gomea.Optimization.Linkage;

namespace Gomea.Experiments.Running;

/// <summary>Keeps a run's linkage model as it changes, ever more rarely. One thread records; any may read <see cref="Frames"/>.</summary>
internal sealed class LinkageRecorder
{
    public const int MostVariables = 5000;
    public const int MostPairs = 20_000;
    public const int MostRanges = 20_000;
    public const int MostFrames = 24;

    private const double Growth = 1.4;

    private LinkageModel? last;
    private double nextEvaluations;

    /// <summary>Replaced as a whole, never changed.</summary>
    public IReadOnlyList<LinkageFrame> Frames { get; private set; } = [];

    public void Record(LinkageModel? model, long generations, double evaluations, bool isLast = false)
    {
        // Single variables that nothing was measured for leave nothing to draw.
        if (model is null or { LargestSet: 1, Graph: null, Dependency: null } || ReferenceEquals(model, last) || (evaluations < nextEvaluations && !isLast))
        {
            return;
        }

        (last, nextEvaluations) = (model, evaluations * Growth);
        var earlier = Frames.Count < MostFrames ? Frames : Frames.Where((_, place) => place % 2 == 0);
        Frames = [.. earlier, FrameOf(model, generations, evaluations)];
    }

    private static LinkageFrame FrameOf(LinkageModel model, long generations, double evaluations)
    {
        var variables = Math.Min(MostVariables, model.Sets.Items.Max() + 1);
        var all = Enumerable.Range(0, model.Sets.Count).Select(set => RangesOf(model.Sets[set], variables)).Where(ranges => ranges.Length > 0).OrderBy(ranges => ranges.Length).ToList();
        var kept = 0;
        var sets = all.TakeWhile(ranges => (kept += ranges.Length / 2) <= MostRanges).ToList();
        var (pairs, pairCount) = StrongestPairs(model, variables);
        return new LinkageFrame(generations, evaluations, model.Name, variables, model.Sets.Count, model.LargestSet)
        {
            Sets = sets,
            Pairs = pairs,
            IsMeasured = model.Dependency is not null,
            IsThinned = sets.Count < all.Count || pairCount > MostPairs,
        };
    }

    private static int[] RangesOf(ReadOnlySpan<int> set, int variables)
    {
        if (!set.ContainsAnyInRange(0, variables - 1))
        {
            return [];
        }

        var ranges = new List<int>();
        foreach (var variable in set.ToArray().Where(variable => variable < variables).Order())
        {
            if (ranges.Count > 0 && ranges[^1] == variable - 1)
            {
                ranges[^1] = variable;
            }
            else
            {
                ranges.AddRange(variable, variable);
            }
        }

        return [.. ranges];
    }

    private static (float[][]? Strongest, int Count) StrongestPairs(LinkageModel model, int variables)
    {
        if (model is { Dependency: null, Graph: null })
        {
            return (null, 0);
        }

        var (strongest, count) = (new PriorityQueue<(int First, int Second), double>(), 0);
        for (var first = 0; first < variables; first++)
        {
            var partners = model.Dependency is null ? model.Graph![first].ToArray() : Enumerable.Range(first + 1, variables - first - 1);
            foreach (var second in partners)
            {
                if (second <= first || second >= variables || (model.Dependency?.Invoke(first, second) ?? 1) is not (> 0 and var strength))
                {
                    continue;
                }

                if (++count <= MostPairs)
                {
                    strongest.Enqueue((first, second), strength);
                }
                else
                {
                    strongest.EnqueueDequeue((first, second), strength);
                }
            }
        }

        return ([.. strongest.UnorderedItems.OrderBy(pair => pair.Element).Select(pair => (float[])[pair.Element.First, pair.Element.Second, (float)pair.Priority])], count);
    }
}
