using System.Diagnostics;
using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Planning;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Samples;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Performance.Suites;

/// <summary>Treatment planning. Every index comes from the fresh points, and 30 seconds cover the whole process.</summary>
internal static class BrachytherapySuite
{
    private const double SearchSeconds = 20;
    private const double WholeSeconds = 30;
    private const int Plans = 96;

    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("phantom-50cc", Phantom),
        new("evaluator", Evaluator),
        new("picking", bench => PlanPicking.MeasureAsync(bench).GetAwaiter().GetResult()),
        new("sample-ten-minutes", TenMinutes, IsLong: true),
        new("dissertation-method", DissertationMethod, IsLong: true),
    ];

    private static JsonObject PhantomCase() => new() { ["case"] = Bench.ReferenceData("brachytherapy/prostate-phantom-50cc"), ["source"] = "gammamed-plus" };

    private static void Phantom(Bench bench)
    {
        var front = Plan(bench, PhantomCase(), SearchSeconds);
        bench.AtMost("reading, searching and scoring on two threads", front.WallSeconds / bench.Slowdown, WholeSeconds, "ref. s");
        bench.AtLeast("prostate V100 at LSI ≥ 0", 95 + front.BestLci(0), 99.0, "%");
        bench.AtLeast("prostate V100 at LSI ≥ 6", 95 + front.BestLci(6), 96.5, "%");
        bench.AtLeast("plans after scoring", front.Rows.Length, 200);
    }

    private static void TenMinutes(Bench bench)
    {
        var (brief, full) = (Plan(bench, new() { ["case"] = SampleCases.Hard }, SearchSeconds), Plan(bench, new() { ["case"] = SampleCases.Hard }, 600));
        bench.AtMost("the short run, all in all", brief.WallSeconds / bench.Slowdown, WholeSeconds, "ref. s");
        bench.Note("LCI at LSI ≥ 0 after the short run", brief.BestLci(0));
        bench.Note("LCI at LSI ≥ 0 after 10 minutes", full.BestLci(0));
        bench.AtMost("their difference", Math.Abs(full.BestLci(0) - brief.BestLci(0)), 0.3);
    }

    private static void DissertationMethod(Bench bench)
    {
        var problem = PhantomCase();
        problem["method"] = "dissertation";
        var front = Plan(bench, problem, SearchSeconds);
        bench.Note("prostate V100 at LSI ≥ 0", 95 + front.BestLci(0), "%");
        bench.Note("prostate V100 at LSI ≥ 6", 95 + front.BestLci(6), "%");
    }

    // Full evaluations, so that both do the same arithmetic on the same dose rates.
    private static void Evaluator(Bench bench)
    {
        var problem = new PlanningProblem(Sample(), PlanningSettings.Dissertation, seed: 1, WorkerTeam.Single);
        var plans = RandomPlans(problem, Plans);
        var population = problem.CreatePopulation(Plans, WorkerTeam.Single);
        var slots = new SlotSet(population.Stride);
        slots.Fill(0, Plans);
        plans.Index().ToList().ForEach(plan => population.SetVariables(plan.Index, plan.Item));
        var scalar = new ScalarEvaluator(problem.Matrix);

        var fastRate = Plans / LeastSeconds(() => population.Evaluate(slots));
        var scalarRate = 1 / LeastSeconds(() => scalar.Margins(plans[0]));

        bench.AtMost("largest difference between their margins", scalar.Margins(plans[0]).Select((margin, goal) => Math.Abs(margin - population.Totals[goal * population.Stride])).Max(), 0.02);
        bench.Note($"full evaluations a second, {problem.Dimension} dwell positions and 100,000 points, one thread", fastRate);
        bench.AtLeast("against a scalar evaluator that sorts", fastRate / scalarRate, 15, "times");
    }

    private static PlanningCase Sample() => new(SampleCases.Open(SampleCases.Easy), new CaseSettings());

    private static double[][] RandomPlans(PlanningProblem problem, int count)
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, problem.Dimension).Select(_ => 2 * problem.TypicalSeconds * random.NextDouble()).ToArray())];
    }

    private static double LeastSeconds(Action action) => Enumerable.Range(0, 7).Min(_ =>
    {
        var start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    private static Front Plan(Bench bench, JsonObject problem, double referenceSeconds)
    {
        problem["name"] = "brachytherapy";
        var experiment = new JsonObject { ["problems"] = new JsonArray(problem), ["stop"] = new JsonObject { ["seconds"] = referenceSeconds * bench.Slowdown } };
        var run = bench.Gomea(experiment.ToJsonString(), threads: 2);
        return new([.. File.ReadLines(run.FileOf(run.Runs[0], "front.csv")).Skip(1).Select(line => Array.ConvertAll(line.Split(','), double.Parse))], run.WallSeconds);
    }

    private sealed record Front(double[][] Rows, double WallSeconds)
    {
        public double BestLci(double leastLsi) => Rows.Where(row => row[1] >= leastLsi).Select(row => row[0]).DefaultIfEmpty(double.NaN).Max();
    }

    /// <summary>One plan at a time: a row of dose rates for each point, read in order, and a sort for each organ with a D index.</summary>
    private sealed class ScalarEvaluator(DoseRateMatrix matrix)
    {
        private readonly float[][] rates = [.. Enumerable.Range(0, matrix.PointCount).Select(point =>
            Array.ConvertAll(matrix.AllDwells, dwell => matrix.Block(point / PointCloud.BlockSize)[dwell * PointCloud.BlockSize + point % PointCloud.BlockSize]))];

        public double[] Margins(double[] plan)
        {
            var seconds = Array.ConvertAll(plan, time => (float)time);
            var doses = Array.ConvertAll(rates, row => Dose(row, seconds));
            foreach (var group in matrix.Goals.Index().Where(goal => goal.Item.Kind == IndexKind.Dose).Select(goal => matrix.GroupsOfGoal[goal.Index][0]).Distinct())
            {
                doses.AsSpan(matrix.PointsOf(group)).Sort();
            }

            return [.. matrix.Goals.Select((goal, index) =>
            {
                var group = matrix.GroupsOfGoal[index][0];
                var own = doses[matrix.PointsOf(group)];
                return goal.Margin(goal.Kind == IndexKind.Dose ? own[^(matrix.RankOf(index) + 1)] : own.Count(dose => dose >= goal.Level) * matrix.Groups[group].CcPerPoint);
            })];
        }

        private static float Dose(float[] row, float[] seconds)
        {
            var dose = 0f;
            for (var dwell = 0; dwell < row.Length; dwell++)
            {
                dose += row[dwell] * seconds[dwell];
            }

            return dose;
        }
    }
}
