using System.Text;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Scoring;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Export;

/// <summary>A plan as CSV. Organs go by the protocol's names with only their letters and digits, so no cell can be a formula or need quotes.</summary>
internal static class TableExport
{
    public static string DwellTimes(PlanningCase planningCase, double[] seconds)
    {
        planningCase.CheckTimes(seconds);
        return Lines("channel,distance_mm,x_mm,y_mm,z_mm,seconds", planningCase.Plan.Dwells.Zip(seconds, (dwell, time) =>
            Invariant($"{dwell.Channel},{dwell.DistanceMm},{dwell.CentreMm.X},{dwell.CentreMm.Y},{dwell.CentreMm.Z},{time}")));
    }

    public static string Indices(PlanScore score) => Lines("organ,aim,role,value,unit,margin,met", score.Indices.Select(index => Invariant(
        $"{OrganNames.Identifier(index.Criterion.Organ)},{index.Criterion.Aim},{index.Criterion.Role.ToString().ToLowerInvariant()},{index.Value},{index.Criterion.Unit},{index.Margin},{(index.IsMet ? "yes" : "no")}")));

    /// <summary>The cumulative DVHs of a score that has them.</summary>
    public static string Histograms(PlanScore score) => Lines(
        string.Join(',', score.Curves.Select(curve => OrganNames.Identifier(curve.Organ) + "_pct").Prepend("dose_Gy")),
        Enumerable.Range(0, score.Curves.Count == 0 ? 0 : DvhCurve.Steps + 1).Select(step =>
            string.Join(',', score.Curves.Select(curve => Invariant($"{curve.VolumePercent[step]}")).Prepend(Invariant($"{step * score.Curves[0].StepGy:0.######}")))));

    private static string Lines(string header, IEnumerable<string> rows) => new StringBuilder().AppendJoin('\n', rows.Prepend(header)).Append('\n').ToString();
}
