using Gomea.Experiments.Running;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization.Linkage;

namespace Gomea.Experiments.Tests;

public sealed class LinkageRecorderTests
{
    [Fact]
    public void The_frames_go_from_few_dependencies_to_all_pairs_within_the_blocks()
    {
        using var bench = new Bench();
        var frames = bench.Run("""
            { 'problems': { 'name': 'soreb', 'dimension': 20, 'blackBox': true }, 'algorithms': { 'name': 'rv-gomea', 'linkage': 'fitness-marginal' }, 'stop': { 'evaluations': 40000 } }
            """).History.Linkage;

        Assert.InRange(frames[0].Pairs!.Count, 0, 20);
        Assert.Equal([[0, 4], [5, 9], [10, 14], [15, 19]], frames[^1].Sets.OrderBy(set => set[0]));
        Assert.Equal(4 * 10, frames[^1].Pairs!.Count);
        Assert.All(frames[^1].Pairs!, pair => Assert.Equal((int)pair[0] / 5, (int)pair[1] / 5));
    }

    [Fact]
    public void A_run_says_why_it_chose_its_model_and_draws_nothing_for_a_separable_problem()
    {
        using var bench = new Bench();
        var (summary, history, _, _) = bench.Run("{ 'problems': 'sphere', 'stop': { 'generations': 3 } }");

        Assert.Equal(("univariate", "No subfunction reads more than one variable."), (summary.LinkageModel, summary.LinkageReason));
        Assert.Empty(history.Linkage);
    }

    [Fact]
    public void A_large_model_keeps_its_first_variables_and_its_strongest_pairs()
    {
        var recorder = new LinkageRecorder();
        recorder.Record(LinkageModel.Blocks(6001, 3) with { Dependency = (a, b) => 1.0 / (b - a) }, 1, 1);

        var frame = Assert.Single(recorder.Frames);
        Assert.Equal((LinkageRecorder.MostVariables, 2001, LinkageRecorder.MostPairs, true), (frame.Variables, frame.SetCount, frame.Pairs!.Count, frame.IsThinned));
        Assert.Equal([4998, 4999], frame.Sets[^1]);
        Assert.Equal(0.2f, frame.Pairs.Min(pair => pair[2]));
    }

    [Fact]
    public void A_model_that_always_changes_leaves_few_frames_with_the_first_and_the_last()
    {
        var recorder = new LinkageRecorder();
        for (var generation = 1; generation <= 200; generation++)
        {
            recorder.Record(LinkageModel.Full(2), generation, Math.Pow(1.3, generation), isLast: generation == 200);
        }

        Assert.InRange(recorder.Frames.Count, 10, LinkageRecorder.MostFrames);
        Assert.Equal((1, 200), (recorder.Frames[0].Generations, recorder.Frames[^1].Generations));
    }
}
