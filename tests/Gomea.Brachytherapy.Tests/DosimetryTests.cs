using CsCheck;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

public class DosimetryTests
{
    private const string OwnSource = """
        { "Name": "ours", "doseRateConstant": 1.1, "activeLengthMm": 0.01, // nearly a point
          "radialDose": { "radiiMm": [0, 100], "values": [1, 1] },
          "anisotropy": { "radiiMm": [0, 100], "anglesDegrees": [0, 180], "values": [[1, 1], [1, 1]], }, }
        """;

    public static TheoryData<string> Sources => ["flexisource", "gammamed-plus", "gammamed-plus-pdr", "mhdr-v2", "vs2000"];

    [Theory]
    [MemberData(nameof(Sources))]
    public void Dose_rates_match_the_published_along_away_table(string name) => Assert.All(Csv($"tg43/{name}/along_away.csv"), row =>
        AssertWithinPercent(Number(row[2]), SourceLibrary.Named(name).DoseRate(10 * Number(row[0]), 10 * Number(row[1])), 0.2));

    [Theory]
    [MemberData(nameof(Sources))]
    public void The_fast_kernel_follows_the_formalism(string name)
    {
        var random = new RandomStream(1);
        Vector3D Direction() => new Vector3D(random.NextNormal(), random.NextNormal(), random.NextNormal()).Normalized();
        var dwell = new DwellPosition(1, 0, new(-120, 35, 800), Direction());
        var calculator = new DoseCalculator(SourceLibrary.Named(name), 40_000, [dwell]);
        Vector3D[] points = [.. Enumerable.Range(0, 5000).Select(_ => dwell.CentreMm + Direction() * (3.5 * Math.Pow(35, random.NextDouble())))];

        double[] percents = [.. calculator.DosesGy(new PointCloud(points), [2], WorkerTeam.Single)
            .Zip(points, (fast, point) => 100 * Math.Abs(fast / calculator.DoseGy(point, [2]) - 1)).Order()];

        // The largest errors lie near the axis, where the anisotropy tables have sharp corners.
        Assert.InRange(percents[^50], 0, 0.1);
        Assert.InRange(percents[^1], 0, 2);
    }

    [Fact]
    public void The_dose_on_the_source_itself_is_high_and_finite()
    {
        var calculator = new DoseCalculator(SourceLibrary.Named("vs2000"), 40_000, [new DwellPosition(1, 0, default, new(0, 0, 1))]);
        Vector3D[] points = [default, new(0, 0, 2.5), new(0, 0, -1)];

        Assert.All(calculator.DosesGy(new PointCloud(points), [1], WorkerTeam.Single), dose => Assert.InRange(dose, 5, 500));
        Assert.All(points, point => Assert.InRange(calculator.DoseGy(point, [1]), 5, 500));
    }

    [Fact]
    public void Selection_gives_what_sorting_gives() =>
        Gen.Select(Gen.Int[1, 3000], Gen.Int[0, 3], Gen.Double[0, 1], Gen.Float, Gen.ULong).Sample((count, shape, place, guess, seed) =>
        {
            var random = new RandomStream(seed);
            float[] doses = [.. Enumerable.Range(0, count).Select(_ => (float)(shape switch
            {
                0 => 13 * Math.Exp(3 * random.NextNormal()),
                1 => random.Next(3),
                2 => 14 + 1e-5 * random.NextDouble(),
                _ => random.Next(50) == 0 ? float.MaxValue : 1e30 * random.NextDouble(),
            }))];
            var rank = (int)(place * (count - 1));
            var expected = doses.OrderDescending().ElementAt(rank);

            Assert.Equal(expected, DoseSelection.AtRank(doses, rank, guess));
            Assert.Equal(expected, DoseSelection.AtRank(doses, rank));
            Assert.Equal(doses.Count(dose => dose >= expected), DoseSelection.CountAtLeast(doses, expected));
        }, iter: 500, threads: 1, seed: "0000000000a1");

    [Fact]
    public void A_source_of_the_user_falls_off_with_the_inverse_square() => AssertWithinPercent(1.1 / 25, SourceFile.Parse(OwnSource, "ours.json").DoseRate(30, 40), 0.001);

    [Theory]
    [InlineData("[0, 100], \"values\": [1, 1]", "[0, 10], \"values\": [1, 1]", "'radialDose.radiiMm' must reach 30 mm")]
    [InlineData("\"values\": [1, 1]", "\"values\": [2, 2]", "must be 1 at 10 mm")]
    [InlineData("[[1, 1], [1, 1]]", "[[1, 1], [1]]", "'anisotropy.values' must hold a row for each angle")]
    [InlineData("[0, 180]", "[0, 90]", "from 0 to 180")]
    [InlineData("activeLengthMm", "activeLengthCm", "'activeLengthCm' is not a known key")]
    [InlineData("1.1", "\"1,1\"", "'doseRateConstant' must be a number")]
    [InlineData("\"Name\"", "\"version\": 2, \"name\"", "'version' must be 1")]
    [InlineData("\"ours\",", "\"ours\"", "not valid JSON (line 1")]
    public void A_wrong_source_file_is_refused_with_its_place(string right, string wrong, string message)
    {
        var error = Assert.Throws<InputException>(() => SourceFile.Parse(OwnSource.Replace(right, wrong, StringComparison.Ordinal), "ours.json"));

        Assert.StartsWith("ours.json: ", error.Message);
        Assert.Contains(message, error.Message);
    }
}
