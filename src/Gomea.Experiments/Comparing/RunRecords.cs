using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Analysis;
using Gomea.Analysis.Formats;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;

namespace Gomea.Experiments.Comparing;

/// <summary>Turns runs as they are stored into runs as they are compared, and other programs' runs the other way.</summary>
internal static class RunRecords
{
    private const int MostEarlierFronts = 40;
    private const int MostPointsUnthinned = 5000;
    private const int MostLetters = 40;

    /// <summary>Whether a run has ended, and had begun.</summary>
    public static bool CanBeCompared(this RunSummary run) => run.IsFinished && (run.Status != RunStatus.Cancelled || run.Evaluations > 0);

    /// <param name="experiment">A name that sets the run's experiment apart.</param>
    /// <param name="readFront">The last front, or null where the last frame must stand for it.</param>
    public static RunRecord From(
        RunSummary run, string experiment, IReadOnlyList<HistoryPoint> history, Func<IReadOnlyList<double[]>?> readFront, Func<IReadOnlyList<FrontFrame>> readFrames)
    {
        var isSingle = run.Objectives.Count == 1;
        var machine = run.IsForeign || run.Device is null ? run.DeviceName
            : $"{run.DeviceName ?? run.Device} with {Wording.Count(run.Threads ?? 1, "thread")}{(run.Origin is null ? "" : " at another installation")}";
        return new RunRecord
        {
            Id = run.Id,
            Problem = run.ProblemName,
            Dimension = run.Dimension,
            Algorithm = run.AlgorithmLabel,
            Seed = run.Seed,
            Settings = SettingsOf(run, experiment),
            Objectives = [.. run.Objectives.Select(objective => new Goal(objective.Unit is null ? objective.Name : $"{objective.Name} ({objective.Unit})", objective.Maximize))],
            Evaluations = run.Evaluations,
            Seconds = run.IsForeign && run.DeviceName is null ? null : run.Seconds,
            Machine = machine,
            Target = run.Stop.Target,
            BrokeOff = run.Status != RunStatus.Completed,
            Values = CurveOf(history, point => isSingle ? point.Best : point.Igd, isSingle ? run.Best : run.Igd),
            Volumes = CurveOf(history, point => point.Hypervolume, run.Hypervolume),
            ReferencePoint = run.ReferencePoint,
            Front = new(() => isSingle || history is [.., { Violation: > 0 }] ? []
                : readFront()?.Select(row => row[..run.Objectives.Count]).ToArray() ?? (readFrames() is [.., var last] ? last.Points : [])),
            EarlierFronts = new(() =>
            {
                var feasibleFrom = history.FirstOrDefault(point => point.Violation == 0)?.Evaluations;
                return [.. EvenSample.Of([.. readFrames().Where(frame => frame.Evaluations >= feasibleFrom)], MostEarlierFronts).Select(frame => new TimedFront(frame.Evaluations, frame.Seconds, frame.Points))];
            }),
            Caveat = run.IsForeign && run.Notes is [var note, ..] ? note : null,
        };
    }

    /// <summary>Another program's run, as the store keeps it.</summary>
    public static RunOutcome ToOutcome(RunRecord run)
    {
        var isSingle = run.Objectives.Count == 1;
        var values = run.Values.Count <= MostPointsUnthinned ? run.Values : Thin(run.Values, run.Objectives[0]);
        FrontFrame[] frames = isSingle ? [] : [.. run.EarlierFronts.Value.Where(front => front.Evaluations < run.Evaluations)
            .Select(front => new FrontFrame(0, front.Evaluations, front.Seconds, EvenSample.OfFront(front.Points, FrontRecorder.MostFramePoints)))
            .Append(new FrontFrame(0, run.Evaluations, run.Seconds ?? 0, run.Front.Value))];
        HistoryPoint[] points =
        [
            .. values.Select(point => new HistoryPoint(0, point.Evaluations, point.Seconds) { Best = point.Value }),
            .. frames.Select(frame => new HistoryPoint(0, frame.Evaluations, frame.Seconds) { FrontSize = frame.Points.Count }),
        ];
        var algorithm = new JsonObject(run.Settings.Where(setting => Setting.IsAlgorithmOption(setting.Key))
            .Select(setting => KeyValuePair.Create(setting.Key[Setting.OfAlgorithm.Length..], (JsonNode?)setting.Value)))
        {
            ["name"] = run.Algorithm,
        };
        var note = run.Caveat ?? (values.Count == run.Values.Count ? null : "Very long imported runs were thinned as our own are, so their costs are exact only at targets 10^(k/20).");
        var summary = new RunSummary
        {
            Problem = new JsonObject { ["name"] = run.Problem, ["dimension"] = run.Dimension },
            Algorithm = algorithm,
            Seed = run.Seed,
            Stop = new StopRules { Target = run.Target },
            Status = RunStatus.Completed,
            Evaluations = run.Evaluations,
            Seconds = run.Seconds ?? 0,
            DeviceName = run.Machine,
            Best = values is [.., var last] ? last.Value : null,
            ProblemLabel = FormattableString.Invariant($"{run.Problem} {run.Dimension}"),
            AlgorithmLabel = run.Algorithm,
            Dimension = run.Dimension,
            Objectives = [.. run.Objectives.Select(goal => new Objective(goal.Name, Maximize: goal.Maximize))],
            Notes = note is null ? null : [note],
            Progress = 1,
            Origin = run.Settings[BenchmarkFolder.FormatKey],
        };
        return new RunOutcome(summary, new RunHistory(points, frames), null);
    }

    // A problem may score its last solutions again, so the summary has the last word.
    private static List<CurvePoint> CurveOf(IReadOnlyList<HistoryPoint> history, Func<HistoryPoint, double?> read, double? final)
    {
        List<CurvePoint> curve = [];
        foreach (var (index, point) in history.Index())
        {
            if (point.Violation == 0 && ((index == history.Count - 1 ? final : null) ?? read(point)) is { } value)
            {
                curve.Add(new CurvePoint(point.Evaluations, point.Seconds, value));
            }
        }

        return curve;
    }

    private static CurvePoint[] Thin(IReadOnlyList<CurvePoint> curve, Goal goal)
    {
        var thinning = new HistoryThinning(pointsPerDecade: 50);
        return [.. curve.Where((point, index) => thinning.Keeps(point.Evaluations, goal.Flip(point.Value)) || index == curve.Count - 1)];
    }

    private static Dictionary<string, string> SettingsOf(RunSummary run, string experiment)
    {
        Dictionary<string, string> settings = [];
        void Add(string prefix, JsonObject options, params string[] except)
        {
            foreach (var (key, value) in options.Where(option => option.Value is not null && !except.Contains(option.Key)))
            {
                settings[prefix + key] = Shorten(value is JsonValue ? value.ToString() : value!.ToJsonString());
            }
        }

        Add(Setting.OfProblem, run.Problem, "name", "dimension");
        Add(Setting.OfAlgorithm, run.Algorithm, "label");
        Add(Setting.OfStop, JsonSerializer.SerializeToNode(run.Stop, ResultJson.Compact)!.AsObject());
        if (!run.IsForeign)
        {
            Add("", new JsonObject { [Setting.Device] = run.Device, [Setting.Threads] = run.Threads });
        }

        settings[Setting.Experiment] = experiment;
        return settings;
    }

    // Long values that differ must still differ.
    private static string Shorten(string text) => text.Length <= MostLetters ? text
        : string.Create(CultureInfo.InvariantCulture, $"{string.Concat(text.EnumerateRunes().Take(MostLetters / 2))}…{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(text)):x8}");
}
