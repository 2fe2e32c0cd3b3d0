using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;

namespace Gomea.Compute.Sums;

/// <summary>
/// Mixes a plain sum's colours with sampling and acceptance on the device. The distributions go up, and the values that the
/// variables end with come down, because the host estimates the next distributions from them.
/// </summary>
internal sealed class NormalMixing<TTerms>
    where TTerms : struct, IDeviceTerms
{
    private readonly Population population;
    private readonly SumBuffers buffers;
    private readonly TTerms terms;
    private readonly DeviceBuffer<double> recipe;

    public NormalMixing(Population population, SumBuffers buffers, TTerms terms)
    {
        (this.population, this.buffers, this.terms) = (population, buffers, terms);
        recipe = buffers.Session.Allocate<double>(this, 0);
    }

    public void Mix(NormalColour colour, Span<double> changes, Span<long> improved)
    {
        var (sets, stride, shifted) = (colour.Schedule.Sets, population.Stride, colour.Model.Cohort.Shifted);
        buffers.Follow(colour.Schedule);
        buffers.Cast(colour.Active, slot => (shifted.Contains(slot) ? MixSets<TTerms>.Shifted : 0) | (colour.Undefined.Contains(slot) ? MixSets<TTerms>.Undefined : 0));
        changes.Clear();
        for (int first = colour.FirstSet, count; first < colour.EndSet; first += count)
        {
            for (count = 1; count < buffers.MostSets && first + count < colour.EndSet && sets.SizeOf(first + count) == sets.SizeOf(first);)
            {
                count++;
            }

            var variables = sets.Items.AsSpan(sets.Starts[first]..sets.Starts[first + count]);
            var kernel = new MixSets<TTerms>(
                terms, Send(colour, first, count), buffers.SetsFrom(first), buffers.TouchedFrom(first), buffers.Slots, buffers.Variables, buffers.Values, buffers.Outcomes);
            buffers.Session.Launch(kernel, count * stride);
            var sums = buffers.Reduce(buffers.Outcomes, count, 2 * stride);
            for (var slot = 0; slot < stride; slot++)
            {
                changes[slot] += sums[slot];
                improved[slot] |= sums[stride + slot] > 0 ? -1L : 0L;
            }

            buffers.ReceiveValues(population.Variables, variables);
        }
    }

    private NormalTrials Send(NormalColour colour, int first, int count)
    {
        var (model, sets) = (colour.Model, colour.Schedule.Sets);
        var (firstFactor, factorLength) = (count * sets.SizeOf(first) * NormalTrials.PerVariable, model.FactorOf(first).Length);
        var values = buffers.Session.Staging(firstFactor + count * factorLength);
        for (int set = 0, at = 0; set < count; set++)
        {
            foreach (var variable in sets[first + set])
            {
                (values[at], values[at + 1], values[at + 2]) = model.PlacementOf(first + set, variable);
                at += NormalTrials.PerVariable;
            }

            if (factorLength > 0)
            {
                model.FactorOf(first + set).CopyTo(values[(firstFactor + set * factorLength)..]);
            }
        }

        recipe.Write(values);
        return new NormalTrials(recipe, colour.Random.Fork(first), colour.AcceptWorse, firstFactor, factorLength);
    }
}
