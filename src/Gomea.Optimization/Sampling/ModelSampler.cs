using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>The sampling models of one population for one linkage model. Each solution draws from that of its cohort.</summary>
internal sealed class ModelSampler : ITrialSource
{
    private const int MostDraws = 100;

    private readonly VariableRanges? resampleWithin;

    /// <param name="previous">The models for the linkage model before this one.</param>
    public ModelSampler(Cohort[] cohorts, MixingSchedule schedule, GomeaSettings settings, ModelSampler? previous = null)
    {
        var (bounds, smoothing) = (cohorts[0].Population.Problem.Bounds, settings.SmoothingFor(schedule.Linkage));
        Schedule = schedule;
        resampleWithin = settings.HandlesBoundsBy == BoundHandling.Resample && !bounds.IsUnbounded ? bounds : null;
        ShiftRate = smoothing?.Shift.For(cohorts[^1].SelectionSize, schedule.Linkage.LargestFactor) ?? 1;
        VarianceRate = smoothing?.Variance.For(cohorts[^1].SelectionSize, 1) ?? 1;
        Models = Array.ConvertAll<Cohort, SamplingModel>(cohorts, cohort =>
            schedule.Conditioning is not null ? new ConditionalModel(cohort, schedule, smoothing)
            : settings.Sampling == SamplingKind.Cma ? new CmaModel(cohort, schedule)
            : new MarginalModel(cohort, schedule, smoothing));
        if (previous is not null)
        {
            var matches = SetMatch.Between(schedule.Sets, previous.Schedule.Sets, cohorts[0].Population.Problem.Dimension);
            foreach (var (model, earlier) in Models.Zip(previous.Models))
            {
                model.Inherit(earlier, matches);
            }
        }
    }

    public MixingSchedule Schedule { get; }

    /// <summary>One for each cohort.</summary>
    public SamplingModel[] Models { get; }

    /// <summary>The weight of a generation's own mean shift against the earlier ones.</summary>
    public double ShiftRate { get; }

    /// <summary>The same for the variances of single variables.</summary>
    public double VarianceRate { get; }

    public bool HasCollapsed => Array.TrueForAll(Models, static model => model.HasCollapsed);

    public void Estimate() => Array.ForEach(Models, static model => model.Estimate());

    public void Propose(TrialBatch batch, ref BatchRandom random)
    {
        Draw(batch, batch.Previous, withShift: true, ref random);
        if (resampleWithin is not null)
        {
            Resample(batch, resampleWithin, ref random);
        }
    }

    public void Review(TrialBatch batch)
    {
        foreach (var model in Models)
        {
            model.Review(batch);
        }
    }

    private static bool IsInside(TrialBatch batch, int set, int slot, VariableRanges bounds)
    {
        var at = set * batch.SetSize * batch.Stride + slot;
        foreach (var variable in batch.VariablesOf(set))
        {
            if (bounds.Clamp(variable, batch.Previous[at]) != batch.Previous[at])
            {
                return false;
            }

            at += batch.Stride;
        }

        return true;
    }

    private void Draw(TrialBatch batch, double[] rows, bool withShift, ref BatchRandom random)
    {
        random.Lanes.FillNormal(rows, batch.SetCount * batch.SetSize * batch.Stride);
        foreach (var model in Models)
        {
            model.Transform(batch, rows, withShift);
        }
    }

    // Redraws have no mean shift, and what is still outside after the last is clamped by the mixer. Until the decisions
    // are made, Kept is free to count the draws that missed.
    private void Resample(TrialBatch batch, VariableRanges bounds, ref BatchRandom random)
    {
        var (misses, length) = (batch.Kept, batch.SetSize * batch.Stride);
        Array.Clear(misses);
        for (var (draw, isAnyOutside) = (0, true); isAnyOutside && draw < MostDraws; draw++)
        {
            isAnyOutside = false;
            for (var set = 0; set < batch.SetCount; set++)
            {
                foreach (var slot in batch.Active.Slots)
                {
                    if (misses[set * batch.Stride + slot] == draw && !IsInside(batch, set, slot, bounds))
                    {
                        if (!isAnyOutside)
                        {
                            Draw(batch, batch.Redrawn ??= new double[batch.Previous.Length], withShift: false, ref random);
                        }

                        Rows.CopyColumn(batch.Redrawn.AsSpan(set * length, length), batch.Stride, slot, batch.PreviousOf(set), batch.Stride, slot);
                        (isAnyOutside, misses[set * batch.Stride + slot]) = (true, draw + 1);
                    }
                }
            }
        }

        NarrowWhereMostMissed(batch, misses);
    }

    private void NarrowWhereMostMissed(TrialBatch batch, long[] misses)
    {
        foreach (var model in Models)
        {
            for (var set = 0; set < batch.SetCount; set++)
            {
                var missed = 0L;
                foreach (var slot in model.Cohort.Members.Slots)
                {
                    missed += misses[set * batch.Stride + slot];
                }

                if (missed > 0.9 * (missed + model.Cohort.Members.Count))
                {
                    model.Narrow(batch.FirstSet + set);
                }
            }
        }
    }
}
