using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Scoring;
using Gomea.Optimization;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

public class ProtocolTests
{
    [Theory]
    [InlineData("v100% >= 95 %", "V100 > 95%")]
    [InlineData("D0,5 cm³ ≤ 1430 cGy", "D0.5cc < 14.3Gy")]
    [InlineData("D.5cc<80%", "D0.5cc < 80%")]
    [InlineData("D5cc<80%", "D5cc < 80%")]
    [InlineData("V12Gy < 1 ml", "V12Gy < 1cc")]
    public void An_aim_is_read_as_people_write_it(string aim, string expected) => Assert.Equal("rectum " + expected, Criterion.Parse("Rektum", aim).ToString());

    [Theory]
    [InlineData("V100 > 95", "cannot be read")]
    [InlineData("D2cc < 1,430cGy", "cannot be read")]
    [InlineData("V2cc < 5%", "mixes up its units")]
    [InlineData("D90 > 3cc", "mixes up its units")]
    [InlineData("D120 > 100%", "more than 100%")]
    [InlineData("V0 > 5%", "dose above 0")]
    public void A_wrong_aim_is_refused_with_its_cause(string aim, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Criterion.Parse("prostate", aim)).Message);

    [Fact]
    public void A_protocol_survives_its_file() => Assert.Equal(Protocol.AmcProstate.Criteria, Protocol.Parse(Protocol.AmcProstate.ToJson(), "amc.json").Criteria);

    [Theory]
    [InlineData("\"V100 > 95%\"", "\"V100 < 95%\"", "amc.json: criteria[0]: The aim 'V100 < 95%' is an upper limit")]
    [InlineData("\"sparing\"", "\"constraint\"", "amc.json: A protocol needs at least one coverage criterion and one sparing")]
    [InlineData("\"report\"", "\"3\"", "amc.json: 'criteria[9].role' must be")]
    [InlineData("D2cc < 74%", "D1cc < 74%", "amc.json: The protocol limits bladder D1cc twice")]
    public void A_wrong_protocol_is_refused_with_its_place(string right, string wrong, string message) => Assert.StartsWith(
        message, Assert.Throws<InputException>(() => Protocol.Parse(Protocol.AmcProstate.ToJson().Replace(right, wrong, StringComparison.Ordinal), "amc.json")).Message);

    // The clinical plan of patient 1 in the dissertation's table 5.2.
    [Fact]
    public void The_least_indices_are_those_of_the_dissertation()
    {
        double[] percents = [95.5, 96.4, 85.8, 75.3, 70.9, 64.0, 110.4, 34.3, 13.4, 105];
        double[] amounts = [.. Sample.Goals.Zip(percents, (goal, percent) => percent / 100 * goal.Criterion.Index.Whole(goal.Organ.VolumeCc, 13))];

        var score = PlanScore.From(Sample.Goals, amounts, []);
        var weighted = LeastIndex.Of(CriterionRole.Sparing, Sample.Goals, [.. score.Indices.Select(index => index.Margin)]).Weighted;

        Assert.Equal(0.5, score.Lci, 1e-9);
        Assert.Equal(-1.3, score.Lsi, 1e-9);
        Assert.Equal((-1.3 * 10_000 - 0.4 * 1000 + 0.2 * 100 + 7.1 * 10 + 10) / 11_111, weighted, 1e-9);
        Assert.Equal((0, false), (score.Violation, score.MeetsProtocol));
    }

    [Fact]
    public void Absolute_and_relative_units_give_the_same_margin()
    {
        var protocol = Protocol.From("units", [("prostate", "V13Gy > 90%", null), ("prostate", "V100 > 90%", null), ("rectum", "D1cc < 6.5Gy", null), ("rectum", "D1cc < 50%", null)]);
        var goals = new PlanningCase(Sample.Imported, new CaseSettings { Protocol = protocol }).Goals;

        Assert.Equal(goals[0].Level, goals[1].Level);
        Assert.Equal(-10, goals[2].Margin(7.8), 1e-9);
        Assert.Equal(-10, goals[3].Margin(7.8), 1e-9);
    }
}
