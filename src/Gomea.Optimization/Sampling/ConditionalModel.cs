using System.Numerics;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>
/// Samples each variable given its parents (dissertation 3.4, algorithm 3.7): those drawn before it in the same set, and
/// the solution's own values outside the set. It is estimated anew before each colour (3.A).
/// </summary>
internal sealed class ConditionalModel : ScaledModel
{
    private readonly ColourRegression[] regressions;
    private readonly double[] improvedOffsets;
    private ColourRegression current;

    public ConditionalModel(Cohort cohort, MixingSchedule schedule, Smoothing? smoothing)
        : base(cohort, schedule)
    {
        regressions = [.. Enumerable.Range(0, schedule.ColourCount).Select(colour => new ColourRegression(cohort, schedule, colour, smoothing))];
        improvedOffsets = new double[regressions.Max(regression => regression.Variables.Length)];
        current = regressions[0];
    }

    public override bool SelectsForEachColour => true;

    public override void Estimate()
    {
    }

    public override void PrepareColour(int colour, ReadOnlySpan<int> selection)
    {
        current = regressions[colour];
        current.Update(selection);
    }

    public override void Transform(TrialBatch batch, double[] rows, bool withShift)
    {
        var (firstPlace, size) = (Schedule.Sets.Starts[batch.FirstSet] - current.FirstItem, batch.SetSize);
        for (var row = 0; row < batch.SetCount * size; row++)
        {
            var (place, multiplier) = (firstPlace + row, Multipliers[batch.FirstSet + row / size]);
            var parents = current.Parents[place];
            var coefficients = current.Coefficients.AsSpan(current.Parents.Starts[place], parents.Length);

            // The parents bring their part of the mean shift along, so the variable gets only the rest.
            var shift = Cohort.Moments.Shift[current.Variables[place]];
            for (var i = 0; i < parents.Length; i++)
            {
                shift -= coefficients[i] * Cohort.Moments.Shift[current.Variables[parents[i]]];
            }

            var scale = Math.Sqrt(multiplier) * current.Deviations[place];
            Place(rows, row * batch.Stride, Cohort.Members.Mask, Cohort.Shifted.Mask, scale, CentreAt(place, multiplier), withShift ? ShiftFactor * multiplier * shift : 0);
            for (var i = 0; i < parents.Length; i++)
            {
                var isInSet = parents[i] < current.Parents.Count;
                var (source, sourceRow) = isInSet ? (rows, parents[i] - firstPlace) : (Cohort.Population.Variables, current.Variables[parents[i]]);
                AddParent(rows, row * batch.Stride, source, sourceRow * batch.Stride, coefficients[i], CentreAt(parents[i], multiplier));
            }
        }
    }

    public override void Adapt(int colour, SlotSet improved, bool isStagnant)
    {
        for (var place = 0; improved.Count > 0 && place < current.Variables.Length; place++)
        {
            var sum = 0.0;
            foreach (var slot in improved.Slots)
            {
                sum += Cohort.Population.Variables[current.Variables[place] * Cohort.Population.Stride + slot] - current.Means[place];
            }

            improvedOffsets[place] = sum / improved.Count;
        }

        base.Adapt(colour, improved, isStagnant);
    }

    protected override void AdaptToImprovement(int firstSet, int count, int worker)
    {
        for (var set = firstSet; set < firstSet + count; set++)
        {
            var largest = 0.0;
            for (var place = Schedule.Sets.Starts[set] - current.FirstItem; place < Schedule.Sets.Starts[set + 1] - current.FirstItem; place++)
            {
                var residual = improvedOffsets[place];
                for (var entry = current.Parents.Starts[place]; entry < current.Parents.Starts[place + 1]; entry++)
                {
                    residual -= current.Coefficients[entry] * improvedOffsets[current.Parents.Items[entry]];
                }

                largest = current.Deviations[place] > 0 ? Math.Max(largest, Math.Abs(residual) / current.Deviations[place]) : largest;
            }

            Multipliers[set] = AfterImprovement(Multipliers[set], largest * largest);
        }
    }

    private double CentreAt(int place, double multiplier) => CentreOf(current.Variables[place], current.Means[place], multiplier);

    private void AddParent(double[] rows, nint row, double[] source, nint sourceRow, double coefficient, double centre)
    {
        var (members, coefficients, centres) = (Cohort.Members.Mask, new Vector<double>(coefficient), new Vector<double>(centre));
        for (nint slot = 0; slot < members.Length; slot += Rows.Lanes)
        {
            var offset = (source.At(sourceRow + slot) - centres) & Vector.AsVectorDouble(members.At(slot));
            rows.At(row + slot) = Vector.MultiplyAddEstimate(offset, coefficients, rows.At(row + slot));
        }
    }
}
