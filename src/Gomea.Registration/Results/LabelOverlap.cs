using System.Runtime.InteropServices;

namespace Gomea.Registration.Results;

/// <summary>Counts how two label maps overlap, a voxel at a time. Label 0 is the background.</summary>
internal sealed class LabelOverlap
{
    private readonly Dictionary<float, (long InFixed, long InWarped, long InBoth)> counts = [];

    /// <summary>The mean over the fixed image's labels, or NaN if it has none.</summary>
    public double MeanDice => counts.OrderBy(label => label.Key).Select(label => label.Value).Where(count => count.InFixed > 0)
        .Select(count => 2.0 * count.InBoth / (count.InFixed + count.InWarped)).DefaultIfEmpty(double.NaN).Average();

    public void Add(float inFixed, float inWarped)
    {
        if (inFixed != 0)
        {
            ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, inFixed, out _);
            count.InFixed++;
            count.InBoth += inFixed == inWarped ? 1 : 0;
        }

        if (inWarped != 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, inWarped, out _).InWarped++;
        }
    }
}
