using Gomea.Experiments.Catalog.Redistribution;
using Gomea.Experiments.Data;
using Gomea.Optimization;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Tests.Redistribution;

public sealed class RedistributionEntryTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("0,5,1\n1,2,4\n3,0,2\n2,1,0\n", null)]
    [InlineData("id;cost;mass;risk;score\n1;0;5;0,5;9\n2;1;2;2;9\n3;3;0;1;9\n4;2;1;0;9\n", null)]
    [InlineData("cost,coverage,risk\n0,-5,1\n1,-2,4\n3,0,2\n2,-1,0\n", 2)]
    public void A_front_from_a_file_gives_the_stress_that_numpy_does(string text, int? maximized)
    {
        var setup = Open(text, new RedistributionOptions { Maximized = maximized is { } objective ? [objective] : null });

        Assert.Equal(1.693094924229852, setup.Evaluate([[0.1, 0.05, 0.5, 0.4, 0.8, 0.1, 0.45, 0.7]], WorkerTeam.Single).Single()[1], 1e-9);
        Assert.StartsWith(maximized is null ? "Lowest" : "Highest coverage", setup.CornerNames[1]);
    }

    [Fact]
    public void Thinning_is_noted_and_variables_name_the_rows_that_remain()
    {
        var setup = Open("0,5,1\n1,2,4\n3,0,2\n2,1,0\n9,0,0\n", new RedistributionOptions { Points = 3 });

        Assert.Equal(["x0", "y0", "x2", "y2", "x4", "y4"], Enumerable.Range(0, setup.VariableCount).Select(setup.VariableName));
        Assert.Contains("thinned evenly to 3", Assert.Single(setup.Input.Notes));
    }

    [Theory]
    [InlineData("f1,f2\n1,2\n2,1\n3,0\n", "three columns")]
    [InlineData("1,2,3\n2,Infinity,1\n3,0,0\n", "line 2: 'Infinity' is not a finite number")]
    public void A_file_that_is_no_such_front_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Open(text, new RedistributionOptions())).Message);

    private RedistributionSetup Open(string text, RedistributionOptions options)
    {
        File.WriteAllText(path, text);
        return (RedistributionSetup)new RedistributionEntry().Open(options with { Front = new DataReference("front.csv", path) });
    }
}
