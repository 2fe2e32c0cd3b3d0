using System.IO.Hashing;
using System.Text;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Tests.Resuming;

public sealed class CheckpointTests : IDisposable
{
    private readonly Relay relay = new("{ 'problems': { 'name': 'rosenbrock', 'dimension': 8 }, 'stop': { 'evaluations': 3000 } }");

    public void Dispose() => relay.Dispose();

    [Fact]
    public void Only_the_newest_two_are_kept_and_a_short_run_writes_none()
    {
        using var runner = relay.NextRunner();
        runner.Advance(null, default);
        Assert.Empty(relay.Blobs.Keys("checkpoints/"));

        relay.Leg(9, TimeSpan.Zero);
        Assert.Equal(2, relay.Files.Length);
    }

    [Fact]
    public void A_damaged_one_falls_back_to_the_one_before()
    {
        var (expected, random) = (Relay.Numbers(relay.Undisturbed()), new Random(1));
        relay.Leg(9, TimeSpan.Zero);
        var bytes = File.ReadAllBytes(relay.Files[1]);
        byte[] Flipped(int at) => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]];

        foreach (var damaged in new[] { [], bytes[..5], bytes[..^1], [.. bytes, 0], Flipped(0), Flipped(bytes.Length - 1) }.Concat(Enumerable.Range(0, 10).Select(_ => Flipped(random.Next(bytes.Length)))))
        {
            File.WriteAllBytes(relay.Files[1], damaged);
            var outcome = relay.LastLeg();

            Assert.Equal((8, expected), (outcome.Summary.ResumedFrom, Relay.Numbers(outcome)));
            Assert.Equal(["The run went on from an earlier checkpoint, as its last checkpoint is damaged."], outcome.Summary.Notes!);
        }
    }

    [Theory]
    [InlineData("checkpoint 1", "checkpoint 2", "version of Gomea")]
    [InlineData("lastSize:", "nextSize:", "version of Gomea")]
    [InlineData(".EvaluationLedger,", ".EvaluationLodger,", "version of Gomea")]
    [InlineData("\"lanes\":", "\"lanes\":-", "is damaged")]
    [InlineData("\"run\":", "\"gun\":", "another run")]
    public void Without_one_that_fits_a_run_starts_from_its_seed_and_says_why(string text, string changed, string reason)
    {
        relay.Leg(9);
        var bytes = File.ReadAllBytes(relay.Files[0]);
        var body = Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(bytes[..^8]).Replace(text, changed, StringComparison.Ordinal));
        File.WriteAllBytes(relay.Files[0], [.. body, .. text.Length == changed.Length ? XxHash3.Hash(body) : bytes[^8..]]);
        var outcome = relay.LastLeg();

        Assert.Equal((null, Relay.Numbers(relay.Undisturbed())), (outcome.Summary.ResumedFrom, Relay.Numbers(outcome)));
        Assert.Matches($"from its seed.*{reason}", Assert.Single(outcome.Summary.Notes!));
    }

    [Fact]
    public void An_attempt_neither_reads_nor_removes_those_of_a_later_one()
    {
        relay.Leg(20, attempt: 2);
        var later = relay.Files;
        relay.Leg(5, TimeSpan.Zero, attempt: 1);

        Assert.Equal(later, relay.Files[2..]);
        Assert.Equal(20, relay.Leg(int.MaxValue, attempt: 3)!.Summary.ResumedFrom);
    }

    [Fact]
    public void A_store_that_fails_holds_the_run_and_loses_nothing()
    {
        var blocker = relay.Blobs.LocalFolder("") + "/checkpoints";
        File.WriteAllText(blocker, "A file stands where the folder should be.");
        using var runner = relay.NextRunner(TimeSpan.Zero);

        Assert.False(runner.Advance(null, default));
        Assert.IsAssignableFrom<IOException>(runner.StoreFault);
        File.Delete(blocker);
        Assert.True(runner.Save());
        Assert.True(runner.Advance(null, default));
        Assert.Equal(Relay.Numbers(relay.Undisturbed()), Relay.Numbers(runner.Finish()));
    }

    [Fact]
    public void A_larger_budget_goes_on_from_the_last_one_as_if_it_had_been_there_from_the_start()
    {
        var first = relay.Leg(int.MaxValue, TimeSpan.Zero)!.Summary;
        relay.Run = relay.Run with { Stop = new() { Evaluations = 5000 } };
        var extended = relay.LastLeg();

        Assert.InRange(extended.Summary.ResumedFrom!.Value, first.Generations - 1, first.Generations);
        Assert.Equal(Relay.Numbers(relay.Undisturbed()), Relay.Numbers(extended));
        Assert.Equal(first.StartedAt, extended.Summary.StartedAt);
        Assert.All(extended.History.Points.Zip(extended.History.Points.Skip(1)), pair => Assert.True(pair.First.Seconds <= pair.Second.Seconds));
    }

    [Fact]
    public void A_paused_run_that_is_cancelled_delivers_what_it_had_found()
    {
        relay.Leg(9);
        using var runner = relay.NextRunner();
        runner.Advance(null, new CancellationToken(canceled: true));
        var outcome = runner.Finish();

        Assert.Equal((RunStatus.Cancelled, 9, 1), (outcome.Summary.Status, outcome.Summary.Generations, outcome.Result!.Rows.Count));
    }
}
