using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Export;
using Gomea.Brachytherapy.Planning;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using static System.FormattableString;

namespace Gomea.Experiments.Catalog.Brachytherapy;

/// <summary>A case that is ready to be planned. A stored solution is the seconds at every dwell position, and its row comes from the fresh points.</summary>
internal sealed class BrachytherapySetup : ProblemSetup
{
    private const double ReferenceLci = -30;

    private readonly PlanningSettings planning;
    private readonly Lazy<PlanScore> storedScore;
    private readonly Lazy<CaseReview> review;
    private readonly Lazy<ImplantScene> scene;

    /// <param name="imported">The options' case, where the caller has read it already.</param>
    public BrachytherapySetup(BrachytherapyOptions options, ImportedCase? imported = null)
    {
        planning = options.ToPlanningSettings();
        Case = new PlanningCase(imported ?? options.ReadCase(), options.ToCaseSettings());
        Scorer = new PlanScorer(Case);
        storedScore = new(() => Scorer.Score(Case.Plan.Seconds, WorkerTeam.Single, withCurves: true));
        review = new(() => CaseReview.Of(Case.Imported, Case.Settings, planning));
        scene = new(() => ImplantScene.Of(Case));
        Options = options with
        {
            Source = options.Source ?? DataReference.Sample(Case.Source.Name),
            PrescriptionGy = Case.PrescriptionGy,
            PointPattern = planning.Pattern,
            FocusPoints = planning.FocusPoints,
            WarmStart = planning.WarmStart,
        };
    }

    public PlanningCase Case { get; }

    public PlanScorer Scorer { get; }

    /// <summary>The score of the plan that came with the case, with its DVH curves.</summary>
    public PlanScore StoredScore => storedScore.Value;

    public CaseReview Review => review.Value;

    public ImplantScene Scene => scene.Value;

    public override object Options { get; }

    public override IReadOnlyList<Objective> Objectives { get; } = [new("lci", "% points", Maximize: true), new("lsi", "% points", Maximize: true)];

    public override StopRules Budget => new() { Seconds = planning.WarmStart ? 20 : 180 };

    public override int VariableCount => Case.Plan.Dwells.Count;

    public override double[] ReferencePoint => [ReferenceLci, planning.LsiRange.Low];

    public override IReadOnlyList<Baseline> Baselines =>
        Case.Plan.HasTimes && Case.Anatomy.Obstacle is null ? [new("Stored plan", [StoredScore.Lci, StoredScore.Lsi])] : [];

    public override IReadOnlyList<ExportKind> Exports { get; } =
    [
        new("rtplan", "Plan (RTPLAN)", ".dcm"),
        new("rtdose", "Dose (RTDOSE)", ".dcm"),
        new("dwell-times", "Dwell times (CSV)", ".csv"),
        new("indices", "Indices (CSV)", ".csv"),
        new("dvh", "Dose-volume histograms (CSV)", ".csv"),
        new("report", "Printable report (HTML)", ".html"),
    ];

    public override Problem CreateProblem(ulong seed, WorkerTeam workers) => new PlanningProblem(Case, planning, seed, workers);

    public override RunResult Finish(IReadOnlyList<Solution> solutions, IOptimizer optimizer, RunContext run)
    {
        var front = new PlanningProblem(Case, planning, run.Seed, run.Workers).Rescore(solutions, Scorer, run.Workers);
        return new RunResult([.. front.Plans.Select(plan => new ResultRow(plan.Seconds, [plan.Score.Lci, plan.Score.Lsi], Measures(plan.Score)))])
        {
            Measures = [.. Case.Goals.DistinctBy(goal => goal.Criterion.ColumnName).Select(goal => new Measure(goal.Criterion.ColumnName, goal.Criterion.Unit))],
            Suggested = front.Plans.Count > 0 ? front.Suggested : null,
            Notes = [.. Verdict(front), .. Case.Notes, ExportHeader.Warning],
        };
    }

    public override string VariableName(int index)
    {
        var catheter = Case.Plan.Catheters.Last(candidate => candidate.FirstDwell <= index);
        return Invariant($"channel{catheter.Number}_dwell{index - catheter.FirstDwell + 1}");
    }

    public override IEnumerable<double[]> Evaluate(IReadOnlyList<double[]> points, WorkerTeam workers) =>
        Scorer.Score(points, workers).Select(score => new[] { score.Lci, score.Lsi });

    public override JsonNode EvaluateStored(WorkerTeam workers) => StoredPlanReport.Of(Case, Scorer, workers);

    public override void Export(string kind, StoredSolution solution, string path, WorkerTeam workers)
    {
        var seconds = solution.Variables;
        switch (kind)
        {
            case "rtplan":
                File.WriteAllBytes(path, PlanExport.Write(Case, seconds, DateTimeOffset.Now));
                break;
            case "rtdose":
                File.WriteAllBytes(path, DoseExport.Write(Case, seconds, DateTimeOffset.Now, workers));
                break;
            case "dwell-times":
                File.WriteAllText(path, TableExport.DwellTimes(Case, seconds));
                break;
            case "indices":
                File.WriteAllText(path, TableExport.Indices(Scorer.Score(seconds, workers)));
                break;
            case "dvh":
                File.WriteAllText(path, TableExport.Histograms(Scorer.Score(seconds, workers, withCurves: true)));
                break;
            case "report":
                File.WriteAllText(path, new PlanReport(Case, Review, Scorer.Score(seconds, workers, withCurves: true), seconds, Case.Plan.HasTimes ? StoredScore : null)
                    .Write(Invariant($"Plan {solution.Row}"), solution.Row == solution.Front.Suggested, DateTimeOffset.Now));
                break;
            default:
                base.Export(kind, solution, path, workers);
                break;
        }
    }

    private static double[] Measures(PlanScore score) => [.. score.Indices.DistinctBy(index => index.Criterion.ColumnName).Select(index => index.Value)];

    private static string[] Verdict(PlanFront front) => front switch
    {
        { Plans.Count: 0 } => [],
        { MeetsConstraints: false } => ["No plan meets the protocol's constraints. The one that comes nearest is shown."],
        _ when front.Plans[front.Suggested].Score.Lsi < 0 => ["No plan meets every sparing criterion, so the most sparing one is suggested."],
        _ when front.Plans[front.Suggested].Score.Lci < 0 => ["No plan meets the whole protocol. The suggested plan meets its sparing criteria and falls short in coverage."],
        _ => [],
    };
}
