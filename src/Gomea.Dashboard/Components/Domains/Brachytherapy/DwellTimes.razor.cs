using Gomea.Brachytherapy.Review;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>A row of bars for each catheter, all on one scale.</summary>
public sealed partial class DwellTimes
{
    private double[] placesMm = [];
    private double stepMm;
    private double lengthMm;
    private double topSeconds;

    private IEnumerable<long> Ticks
    {
        get
        {
            var everyMm = 10 * (long)Math.Ceiling(lengthMm / 80);
            return Enumerable.Range(0, 9).Select(tick => tick * everyMm).Where(mm => mm <= lengthMm - stepMm / 2);
        }
    }

    protected override void OnInitialized()
    {
        double[][] distances = [.. Case.Plan.Catheters.Select(catheter => catheter.Dwells.Select(dwell => Case.Plan.Dwells[dwell].DistanceMm).ToArray())];
        placesMm = [.. distances.SelectMany(own => own.Select(mm => mm - own.Min()))];
        stepMm = distances.SelectMany(own => own.Zip(own.Skip(1), (from, to) => Math.Abs(to - from))).Where(mm => mm >= 0.5).DefaultIfEmpty(5).Min();
        lengthMm = Math.Max(placesMm.Max() + stepMm, 20);
    }

    // A few long times must not flatten the rest. The scale moves in steps, so that bars can be followed from one plan to the next.
    protected override void OnParametersSet()
    {
        double[] times = [.. Plans.SelectMany(plan => plan.Seconds).Order()];
        topSeconds = 5 * Math.Max(1, Math.Ceiling(times[times.Length * 97 / 100] / 5));
    }

    private string Along(double mm) => PlanText.Fixed(100 * mm / lengthMm) + "%";

    private double BarShare(int place) => Other is null ? 0.88 : place == 0 ? 0.58 : 0.3;

    private string Describe(int dwell) => $"At {PlanText.Fixed(Case.Plan.Dwells[dwell].DistanceMm, 1)} mm in the plan"
        + string.Concat(Plans.Select(plan => $"\n{plan.Name}: {PlanText.Fixed(plan.Seconds[dwell])} s"));
}
