using System.Text.Json.Nodes;
using Gomea.Analysis.Statistics;
using Gomea.Imaging;
using Gomea.Imaging.Points;
using Gomea.Registration.Images;
using Gomea.Registration.Results;
using Gomea.Registration.Samples;

namespace Gomea.Performance.Suites;

/// <summary>Registration with default settings on two threads, beside elastix. CPU time is that of the whole process, against the faster of elastix's two runs.</summary>
internal static class RegistrationSuite
{
    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("cardiac-2d", bench => Compare(bench, Pair("cardiac-mr-2d/a", gridMm: 10, levels: 3), "nmi", best: 0.950, suggested: 0.935, mostRuns: 15)),
        new("hippocampus", bench => Compare(bench, Pair("hippocampus-mr-3d/a", gridMm: 6, levels: 2) with { IsLinearFirst = true }, "ssd", best: 0.827, suggested: 0.81, mostRuns: 20)),
        new("cardiac-3d", bench => Compare(bench, Pair("cardiac-mr-3d", gridMm: 12, levels: 3) with { SmoothsInPlaneOnly = true }, "ssd", best: 0.959, suggested: 0.94, mostRuns: 20), IsLong: true),
        new("lung", Lung, IsLong: true),
        new("vanishing-disc", VanishingDisc),
        new("gray-box", GrayBox, IsLong: true),
        new("warm-start", WarmStart, IsLong: true),
        new("large-pair", LargePair, IsLong: true),
    ];

    private static Elastix Pair(string name, double gridMm, int levels) =>
        new(Bench.ReferenceData($"registration/{name}/fixed.mha"), Bench.ReferenceData($"registration/{name}/moving.mha"), gridMm, levels);

    private static string Beside(string image, string ending) => image.Replace(".mha", ending, StringComparison.Ordinal);

    private static JsonObject ProblemOf(Elastix pair, string truth = "_labels.mha") => new()
    {
        ["fixed"] = pair.Fixed,
        ["moving"] = pair.Moving,
        ["validation"] = new JsonObject { ["fixed"] = Beside(pair.Fixed, truth), ["moving"] = Beside(pair.Moving, truth) },
    };

    private static void Compare(Bench bench, Elastix pair, string similarity, double best, double suggested, double mostRuns)
    {
        var (inFixed, inMoving) = (ImageInput.ReadLabels(Beside(pair.Fixed, "_labels.mha")), ImageInput.ReadLabels(Beside(pair.Moving, "_labels.mha")));
        var elastixSeconds = RunElastix(bench, pair, "Dice", "", map =>
        {
            var overlap = new LabelOverlap();
            for (var voxel = 0; voxel < inFixed.Voxels.Length; voxel++)
            {
                overlap.Add(inFixed.Voxels[voxel], inMoving.NearestTo(map(inFixed.Grid.IndexToWorld(inFixed.Grid.IndexOf(voxel)))));
            }

            return overlap.MeanDice;
        });
        var problem = ProblemOf(pair);
        problem["similarity"] = similarity;
        var front = Register(bench, problem);
        bench.AtLeast($"{similarity}: Dice, best", front.Column("dice").Max(), best);
        bench.AtLeast($"{similarity}: Dice, suggested", front.Suggested("dice"), suggested);
        ReportCost(bench, front, elastixSeconds, mostRuns);
    }

    private static void Lung(Bench bench)
    {
        var pair = Pair("lung-ct-3d", gridMm: 12, levels: 4);
        pair = pair with { IsLinearFirst = true, FixedMask = Beside(pair.Fixed, "_labels.mha") };
        var landmarks = PointFile.Read(Beside(pair.Fixed, "_landmarks.csv")).PointsMm.Zip(PointFile.Read(Beside(pair.Moving, "_landmarks.csv")).PointsMm);
        var elastixSeconds = RunElastix(bench, pair, "mean TRE", "mm", map => landmarks.Average(landmark => (map(landmark.First) - landmark.Second).Length));
        var problem = ProblemOf(pair, "_landmarks.csv");
        problem["fixedMask"] = pair.FixedMask;
        var front = Register(bench, problem);
        bench.AtMost("mean TRE, best", front.Column("tre").Min(), 1.47, "mm");
        bench.AtMost("mean TRE, suggested", front.Suggested("tre"), 1.8, "mm");
        ReportCost(bench, front, elastixSeconds, 20);
    }

    // elastix has no inverse, so it registers once in each direction. It is also told which contour points correspond.
    private static void VanishingDisc(Bench bench)
    {
        var (pair, folder) = (SquareToStar.Create(), bench.NewFolder());
        var (star, square) = (Path.Combine(folder, "star.mha"), Path.Combine(folder, "square.mha"));
        ImageFile.Write(pair.Fixed, star);
        ImageFile.Write(pair.Moving, square);
        var points = pair.Guidance.SelectMany(group => group.Moving.Select((point, index) => (Star: group.Fixed[index % group.Fixed.Count], Square: point))).ToList();
        foreach (var (name, metric) in new[] { ("mean squares", Elastix.MeanSquares), ("mutual information", Elastix.MutualInformation) })
        {
            var forward = new Elastix(star, square, GridMm: 8, Levels: 3) { Guidance = points }.Run(metric, bench.NewFolder()).Map;
            var backward = new Elastix(square, star, GridMm: 8, Levels: 3) { Guidance = points.ConvertAll(both => (both.Square, both.Star)) }.Run(metric, bench.NewFolder()).Map;
            var error = pair.Truth.Contours.Average(contour => Validation.ContourErrorMm([.. contour.Fixed.Select(forward)], [.. contour.Moving.Select(backward)], contour));
            bench.Note($"elastix with guidance, {name}: contour error", error, "px");
        }

        var front = Register(bench, GuidedStar());
        bench.AtMost("contour error, best", front.Column("contourError").Min(), 1, "px");
        bench.AtMost("contour error, suggested", front.Suggested("contourError"), 1, "px");
        bench.AtMost("folded simplices on the whole front", front.Column("foldedSimplices").Sum(), 0);
    }

    // The same algorithm and linkage on one mesh, without a warm start. The gray box's first seed pays for compiling the code.
    private static void GrayBox(Bench bench)
    {
        CommandRun Run(bool blackBox, int generations, string seeds) => bench.Gomea($$"""
            { "problems": [{ "name": "registration", "gridPoints": 21, "levels": 1, "warmStart": false, "blackBox": {{(blackBox ? "true" : "false")}} }],
              "seeds": {{seeds}}, "stop": { "generations": {{generations}} } }
            """);

        var (black, gray) = (Run(blackBox: true, 12, "[1]"), Run(blackBox: false, 30, "[1, 2, 3, 4, 5]"));
        var (volume, seconds) = ((double)black.Runs[0]["hypervolume"]!, (double)black.Runs[0]["seconds"]!);
        double ToReach(string column) => Quantiles.Median(gray.Runs.Select(run => new Table(gray.FileOf(run, "history.csv"))).Select(history =>
            history.Column("hypervolume").Zip(history.Column(column)).FirstOrDefault(point => point.First >= volume, (0, double.PositiveInfinity)).Item2));
        bench.Note("black box, 21 × 21 grid, one thread", seconds, "s");
        bench.AtLeast("gray box reaches its hypervolume sooner, median of five seeds", seconds / ToReach("seconds"), 100, "times");
        bench.Note("the same in evaluations", (double)black.Runs[0]["evaluations"]! / ToReach("evaluations"), "times");
    }

    private static void WarmStart(Bench bench)
    {
        foreach (var isWarm in (bool[])[true, false])
        {
            var problem = ProblemOf(Pair("cardiac-mr-2d/a", 0, 0));
            problem["warmStart"] = isWarm;
            var (front, name) = (Register(bench, problem), isWarm ? "with a warm start" : "pure GOMEA");
            bench.Note($"cardiac 2D, {name}: best Dice", front.Column("dice").Max());
            bench.Note($"cardiac 2D, {name}: hypervolume", (double)front.Run.Runs[0]["hypervolume"]!);
            if (isWarm)
            {
                var details = JsonNode.Parse(File.ReadAllText(front.Run.FileOf(front.Run.Runs[0], "run.json")))!["details"]!;
                bench.Note("cardiac 2D, the warm start alone: hypervolume", (double)details["warmStartHypervolume"]!);
            }

            bench.Note($"cardiac 2D, {name}: CPU time", front.Run.CpuSeconds, "s");
        }
    }

    private static void LargePair(Bench bench)
    {
        var (pair, folder) = (BreathingPhantom.Create(), bench.NewFolder());
        var grid = new ImageGrid(512, 512, 200, new Vector3D(0.25, 0.25, 0.48), new Vector3D(-63.875, -63.875, -47.76));
        string Enlarged(string name, VoxelImage image)
        {
            ImageFile.Write(Resampling.Onto(image, grid, Interpolation.Linear), Path.Combine(folder, name));
            return Path.Combine(folder, name);
        }

        var landmarks = pair.Truth.Landmarks!.Fixed.Zip(pair.Truth.Landmarks.Moving, (inFixed, inMoving) => inFixed.ToArray().Concat(inMoving.ToArray()));
        var front = Register(bench, new()
        {
            ["fixed"] = Enlarged("fixed.nii", pair.Fixed),
            ["moving"] = Enlarged("moving.nii", pair.Moving),
            ["validationLandmarks"] = System.Text.Json.JsonSerializer.SerializeToNode(landmarks),
        });
        bench.AtMost("peak memory for two images of 512 × 512 × 200", front.Run.PeakBytes / 1e9, 4, "GB");
        bench.Note("CPU time", front.Run.CpuSeconds, "s");
        bench.Note("mean TRE, suggested", front.Suggested("tre"), "mm");
    }

    private static JsonObject GuidedStar() => new() { ["guidance"] = new JsonObject { ["fixed"] = "square-to-star", ["moving"] = "square-to-star" } };

    private static double RunElastix(Bench bench, Elastix pair, string measure, string unit, Func<Func<Vector3D, Vector3D>, double> score) =>
        new[] { (Name: "mean squares", Metric: Elastix.MeanSquares), (Name: "mutual information", Metric: Elastix.MutualInformation) }.Min(each =>
        {
            var (map, cpuSeconds) = pair.Run(each.Metric, bench.NewFolder());
            bench.Note($"elastix, {each.Name}: {measure}", score(map), unit);
            bench.Note($"elastix, {each.Name}: CPU time", cpuSeconds, "s");
            return cpuSeconds;
        });

    private static void ReportCost(Bench bench, Front front, double elastixSeconds, double mostRuns)
    {
        bench.Note($"CPU time for {front.Column("deformation").Length} solutions", front.Run.CpuSeconds, "s");
        bench.AtMost("the same in elastix runs", front.Run.CpuSeconds / elastixSeconds, mostRuns);
        bench.AtMost("folded simplices on the whole front", front.Column("foldedSimplices").Sum(), 0);
        bench.Note("folded voxels, suggested", front.Suggested("foldedVoxels"));
    }

    private static Front Register(Bench bench, JsonObject problem)
    {
        problem["name"] = "registration";
        return new Front(bench.Gomea(new JsonObject { ["problems"] = new JsonArray(problem) }.ToJsonString(), threads: 2));
    }

    private class Table(string path)
    {
        private readonly string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];

        public double[] Column(string name) => [.. lines.Skip(1).Select(line => double.TryParse(line[Array.IndexOf(lines[0], name)], out var value) ? value : double.NaN)];
    }

    private sealed class Front(CommandRun run) : Table(run.FileOf(run.Runs[0], "front.csv"))
    {
        public CommandRun Run { get; } = run;

        public double Suggested(string name) => Column(name)[(int)Run.Runs[0]["suggested"]!];
    }
}
