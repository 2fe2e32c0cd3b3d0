using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>A normal distribution for each linkage set, from which one cohort draws its trial values.</summary>
internal abstract class SamplingModel(Cohort cohort, MixingSchedule schedule)
{
    /// <summary>The papers' delta-AMS.</summary>
    public const double ShiftFactor = 2;

    public Cohort Cohort { get; } = cohort;

    /// <summary>True when no set can still vary its variables.</summary>
    public abstract bool HasCollapsed { get; }

    /// <summary>Whether <see cref="PrepareColour"/> reads its selection.</summary>
    public virtual bool SelectsForEachColour => false;

    protected MixingSchedule Schedule { get; } = schedule;

    /// <summary>Updates the distributions from the cohort's new selection.</summary>
    public abstract void Estimate();

    /// <summary>Called just before a colour is mixed, with the slots that are best by then.</summary>
    public virtual void PrepareColour(int colour, ReadOnlySpan<int> selection)
    {
    }

    /// <summary>Turns standard normal numbers, laid out as <see cref="TrialBatch.Previous"/>, into samples in the members' slots.</summary>
    public abstract void Transform(TrialBatch batch, double[] rows, bool withShift);

    /// <summary>Sees a batch once its trials are decided.</summary>
    public virtual void Review(TrialBatch batch)
    {
    }

    /// <summary>Called just after a colour was mixed.</summary>
    /// <param name="improved">The members that are now better than the best at the start of the generation.</param>
    public virtual void Adapt(int colour, SlotSet improved, bool isStagnant)
    {
    }

    /// <summary>Halves a set's variance, because nearly all its samples fall outside the bounds.</summary>
    public abstract void Narrow(int set);

    /// <summary>Takes over what a model for the previous linkage has learned, from each set's closest match there.</summary>
    public abstract void Inherit(SamplingModel previous, SetMatch[] matches);

    /// <summary>Multiplies a set's rows by a lower-triangular factor, in place from the last row up.</summary>
    protected void Correlate(double[] rows, nint origin, ReadOnlySpan<double> factor, int size)
    {
        nint stride = Cohort.Population.Stride;
        var members = Cohort.Members.Mask;
        for (nint slot = 0; slot < stride; slot += Rows.Lanes)
        {
            var mask = members.At(slot);
            for (var i = mask == Vector<long>.Zero ? -1 : size - 1; i >= 0; i--)
            {
                var sum = Vector<double>.Zero;
                var at = origin + slot - stride;
                foreach (var weight in factor.Slice(Triangle.RowStart(i), i + 1))
                {
                    at += stride;
                    sum = Vector.MultiplyAddEstimate(new Vector<double>(weight), rows.At(at), sum);
                }

                rows.At(at) = Vector.ConditionalSelect(mask, sum, rows.At(at));
            }
        }
    }

    /// <summary>Scales one row and moves it to a centre, and in the shifted slots beyond that by the shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void Place(double[] rows, nint row, long[] members, long[] shifted, double scale, double centre, double shift)
    {
        var (scales, centres, shifts) = (new Vector<double>(scale), new Vector<double>(centre), new Vector<double>(shift));
        for (nint slot = 0; slot < members.Length; slot += Rows.Lanes)
        {
            ref var value = ref rows.At(row + slot);
            var sample = Vector.MultiplyAddEstimate(value, scales, centres + (shifts & Vector.AsVectorDouble(shifted.At(slot))));
            value = Vector.ConditionalSelect(members.At(slot), sample, value);
        }
    }
}
