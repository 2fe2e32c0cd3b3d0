using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Tests;

public class WorkerTeamTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Each_index_runs_once_in_loop_after_loop(int threads)
    {
        using var team = new WorkerTeam(threads);
        for (var loop = 0; loop < 500; loop++)
        {
            var visits = new int[loop % 37];
            team.For(visits.Length, (index, _) => Interlocked.Increment(ref visits[index]));
            Assert.All(visits, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public void An_inner_loop_stays_on_its_worker()
    {
        using var team = new WorkerTeam(3);
        team.For(50, (_, outer) => team.For(4, (_, inner) => Assert.Equal(outer, inner)));
    }

    [Fact]
    public void A_failure_reaches_the_caller_and_the_team_works_on()
    {
        using var team = new WorkerTeam(2);
        Assert.Throws<ArgumentOutOfRangeException>(() => team.For(10, (index, _) => ArgumentOutOfRangeException.ThrowIfEqual(index, 7)));
        var sum = 0;
        team.For(10, (index, _) => Interlocked.Add(ref sum, index));
        Assert.Equal(45, sum);
    }
}
