using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>The AMaLGaM sampling model (dissertation 2.7.1) of a population, or of one cluster in it.</summary>
internal sealed class GaussianModel
{
    /// <summary>The papers' delta-AMS.</summary>
    public const double ShiftFactor = 2;

    private const int MostDraws = 100;

    private readonly Population population;
    private readonly GaussianEstimate estimate;
    private readonly VarianceScaling scaling;
    private readonly bool resamples;

    public GaussianModel(Population population, SearchContext context, int selectionSize, BoundHandling boundHandling)
    {
        this.population = population;
        estimate = new GaussianEstimate(population, context, selectionSize);
        scaling = new VarianceScaling(population, context.Schedule, estimate);
        resamples = boundHandling == BoundHandling.Resample && !context.Problem.Bounds.IsUnbounded;
        (Members, Shifted) = (new SlotSet(population.Stride), new SlotSet(population.Stride));
    }

    /// <summary>The solutions that take their samples from this model.</summary>
    public SlotSet Members { get; }

    /// <summary>The members whose samples get the anticipated mean shift.</summary>
    public SlotSet Shifted { get; }

    /// <summary>The solution around which a set samples once its multiplier is below 1; without one it keeps to the mean.</summary>
    public int? Elitist { get; init; }

    public double[] Shift => estimate.Shift;

    public double MeanVariance => estimate.MeanVariance;

    public bool HasCollapsed => scaling.HasCollapsed;

    /// <summary>Estimates the model, and from the second time on marks the first <paramref name="shiftedCount"/> members for the shift.</summary>
    public void Estimate(ReadOnlySpan<int> selection, int shiftedCount)
    {
        estimate.Update(selection);
        Shifted.Clear();
        foreach (var slot in Members.Slots[..(estimate.Updates > 1 ? shiftedCount : 0)])
        {
            Shifted.Add(slot);
        }
    }

    /// <inheritdoc cref="VarianceScaling.Adapt"/>
    public void Adapt(int colour, SlotSet improved, bool isStagnant) => scaling.Adapt(colour, improved, isStagnant);

    /// <summary>Turns the standard normal numbers that the batch holds into samples, in the members' slots (equations 2.5 and 2.6).</summary>
    public void Transform(TrialBatch batch, ref BatchRandom random)
    {
        if (estimate.HasCovariance(batch.SetSize))
        {
            for (var set = 0; set < batch.SetCount; set++)
            {
                Correlate(batch.Previous, set * batch.SetSize * batch.Stride, estimate.FactorOf(batch.FirstSet + set), batch.SetSize);
            }
        }

        ScaleAndCentre(batch);
        for (var set = 0; resamples && set < batch.SetCount; set++)
        {
            Resample(batch, set, ref random);
        }
    }

    // Multiplies by the Cholesky factor in place, from the last row up.
    private void Correlate(double[] rows, nint origin, ReadOnlySpan<double> factor, int size)
    {
        nint stride = population.Stride;
        var members = Members.Mask;
        for (var i = size - 1; i >= 0; i--)
        {
            var weights = factor.Slice(Triangle.RowStart(i), i + 1);
            for (nint slot = 0; slot < stride; slot += Rows.Lanes)
            {
                var (sum, at) = (Vector<double>.Zero, origin + slot - stride);
                foreach (var weight in weights)
                {
                    at += stride;
                    sum = Vector.MultiplyAddEstimate(new Vector<double>(weight), rows.At(at), sum);
                }

                rows.At(at) = Vector.ConditionalSelect(members.At(slot), sum, rows.At(at));
            }
        }
    }

    private void ScaleAndCentre(TrialBatch batch)
    {
        var (rows, members, shifted) = (batch.Previous, Members.Mask, Shifted.Mask);
        var (multipliers, deviations, shifts) = (scaling.Multipliers, estimate.Deviation, estimate.Shift);
        var (setSize, left, set, isCorrelated) = (batch.SetSize, batch.SetSize, batch.FirstSet, estimate.HasCovariance(batch.SetSize));
        nint stride = batch.Stride, row = 0;
        foreach (var variable in batch.AllVariables)
        {
            var multiplier = multipliers[set];
            var scale = new Vector<double>(Math.Sqrt(multiplier) * (isCorrelated ? 1 : deviations[variable]));
            var centre = new Vector<double>(Centre(variable, multiplier));
            var shift = new Vector<double>(ShiftFactor * multiplier * shifts[variable]);
            for (nint slot = 0; slot < stride; slot += Rows.Lanes)
            {
                ref var value = ref rows.At(row + slot);
                var sample = Vector.MultiplyAddEstimate(value, scale, centre + (shift & Vector.AsVectorDouble(shifted.At(slot))));
                value = Vector.ConditionalSelect(members.At(slot), sample, value);
            }

            row += stride;
            if (--left == 0)
            {
                (left, set) = (setSize, set + 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Centre(int variable, double multiplier) =>
        multiplier < 1 && Elitist is { } elitist ? population.Variables[variable * population.Stride + elitist] : estimate.Mean[variable];

    // Redraws have no mean shift. What is still outside after the last one is clamped by the mixer.
    private void Resample(TrialBatch batch, int set, ref BatchRandom random)
    {
        var variables = batch.VariablesOf(set);
        var rows = batch.PreviousOf(set);
        var misses = 0;
        foreach (var slot in Members.Slots)
        {
            for (var draw = 1; draw < MostDraws && !IsInside(variables, rows, slot); draw++)
            {
                misses++;
                Draw(batch.FirstSet + set, variables, rows, slot, ref random);
            }
        }

        if (misses > 0.9 * (misses + Members.Count))
        {
            scaling.Multipliers[batch.FirstSet + set] /= 2;
        }
    }

    private bool IsInside(ReadOnlySpan<int> variables, ReadOnlySpan<double> rows, int slot)
    {
        for (var i = 0; i < variables.Length; i++)
        {
            var value = rows[i * population.Stride + slot];
            if (population.Problem.Bounds.Clamp(variables[i], value) != value)
            {
                return false;
            }
        }

        return true;
    }

    private void Draw(int set, ReadOnlySpan<int> variables, Span<double> rows, int slot, ref BatchRandom random)
    {
        Span<double> normals = stackalloc double[variables.Length];
        var multiplier = scaling.Multipliers[set];
        for (var i = 0; i < variables.Length; i++)
        {
            normals[i] = random.Scalar.NextNormal();
            var offset = estimate.HasCovariance(variables.Length)
                ? Triangle.Dot(estimate.FactorOf(set).Slice(Triangle.RowStart(i), i + 1), normals)
                : estimate.Deviation[variables[i]] * normals[i];
            rows[i * population.Stride + slot] = Centre(variables[i], multiplier) + Math.Sqrt(multiplier) * offset;
        }
    }
}
