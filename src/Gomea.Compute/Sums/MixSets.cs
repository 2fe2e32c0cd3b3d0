using Gomea.Compute.Kernels;
using Gomea.Optimization.Randomness;
using ILGPU;

namespace Gomea.Compute.Sums;

/// <summary>The normal distributions of some equally large linkage sets, and the random numbers of their trials.</summary>
/// <param name="recipe">For each variable its scale, centre and shift. Then, if <paramref name="factorLength"/> is not 0, each set's lower triangle.</param>
internal readonly struct NormalTrials(ArrayView<double> recipe, RandomStream random, double acceptWorse, int firstFactor, int factorLength)
{
    public const int PerVariable = 3;

    /// <summary>The stream of one set in one solution.</summary>
    public static RandomStream StreamOf(RandomStream random, int set, int slot) => random.Fork(((long)set << 32) + slot);

    /// <summary>By Box-Muller in single precision, as on the CPU. Despite its name, this logarithm is the one that ILGPU turns into an instruction.</summary>
    public static float NextNormal(ref RandomStream stream)
    {
        var bits = stream.NextBits();
        float uniform = ((int)(bits >> 33) | 1) * (1f / (1L << 31)), angle = (int)bits * (MathF.PI / (1L << 31));
        return MathF.Sqrt(MathF.Abs(IntrinsicMath.CPUOnly.Log2(uniform)) * (2 * 0.69314718f)) * MathF.Cos(angle);
    }

    /// <summary>Writes a sample (equations 2.5 and 2.6) into rows from <paramref name="first"/> on. Returns whether it may stay by chance.</summary>
    public bool Draw(int set, int slot, bool isShifted, Column rows, int first, int size)
    {
        var stream = StreamOf(random, set, slot);
        for (var i = 0; i < size; i++)
        {
            rows[first + i] = NextNormal(ref stream);
        }

        for (var i = size - 1; i >= 0; i--)
        {
            var normal = factorLength == 0 ? rows[first + i] : 0;
            for (var j = 0; j <= i && factorLength != 0; j++)
            {
                normal += recipe[firstFactor + set * factorLength + i * (i + 1) / 2 + j] * rows[first + j];
            }

            var at = (first + i) * PerVariable;
            rows[first + i] = normal * recipe[at] + (recipe[at + 1] + (isShifted ? recipe[at + 2] : 0));
        }

        return stream.NextDouble() < acceptWorse;
    }
}

/// <summary>
/// A whole trial of a plain sum: sampling, partial evaluation and acceptance. An item is a linkage set in one solution. It
/// leaves the set's final values in <paramref name="values"/>, and two rows of outcomes: the change, and 1 for an improvement.
/// </summary>
internal readonly struct MixSets<TTerms>(
    TTerms terms, NormalTrials trials, Lists sets, Lists touched, Slots slots, ArrayView<double> variables, ArrayView<double> values, ArrayView<double> outcomes) : IKernel
    where TTerms : struct, IDeviceTerms
{
    /// <summary>Bits of a slot's role.</summary>
    public const int Shifted = 1, Undefined = 2;

    public void Run(int item)
    {
        int set = item / slots.Stride, slot = item % slots.Stride, role = slots.RoleOf(slot);
        int first = sets.StartOf(set), size = sets.StartOf(set + 1) - first;
        Column x = slots.Variables(variables, slot), rows = slots.Variables(values, slot), outcome = new(outcomes, 2 * set * slots.Stride + slot, slots.Stride);
        outcome.Clear(2);
        if (role != Slots.Idle)
        {
            var isLucky = trials.Draw(set, slot, (role & Shifted) != 0, rows, first, size);
            for (var sign = -1; sign <= 1; sign += 2)
            {
                for (int i = touched.StartOf(set), end = touched.StartOf(set + 1); i < end; i++)
                {
                    terms.Add(touched[i], x, outcome, sign);
                }

                ExchangeValues.Exchange(sets, set, x, rows);
            }

            // The old values are back in place. An infinite gain is real only where the sum was undefined before.
            var change = outcome[0];
            var stays = !double.IsNaN(change) && (change < 0 || isLucky) && (double.IsFinite(change) || (change < 0 && (role & Undefined) != 0));
            outcome[0] = stays ? change : 0;
            outcome[1] = stays && change < 0 ? 1.0 : 0.0;
            if (stays)
            {
                ExchangeValues.Exchange(sets, set, x, rows);
            }
        }

        for (var i = first; i < first + size; i++)
        {
            rows[i] = x[sets[i]];
        }
    }
}
