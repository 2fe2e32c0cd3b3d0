using System.Globalization;

namespace Gomea.Compute.Checks;

/// <summary>The kernels of one kind of problem, and their comparison with the CPU path on small input from a seed.</summary>
internal sealed record KernelFamily(string Name, Func<DeviceSession, ulong, IEnumerable<KernelCheck>> Check);

/// <param name="Error">The largest difference from the CPU path, relative to the values.</param>
internal sealed record KernelCheck(string Name, double Error, double Tolerance)
{
    public bool Passed => Error <= Tolerance;

    /// <summary>The largest difference as a share of the largest expected value. It is infinite where only one side is finite.</summary>
    public static double ErrorOf(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual)
    {
        var (difference, scale) = (0.0, double.Epsilon);
        for (var i = 0; i < expected.Length; i++)
        {
            if (double.IsFinite(expected[i]) != double.IsFinite(actual[i]))
            {
                return double.PositiveInfinity;
            }

            if (double.IsFinite(expected[i]))
            {
                (difference, scale) = (Math.Max(difference, Math.Abs(expected[i] - actual[i])), Math.Max(scale, Math.Abs(expected[i])));
            }
        }

        return difference / scale;
    }
}

/// <summary>How a family of kernels did on a device.</summary>
/// <param name="Fault">What kept the checks from their end, as a sentence.</param>
internal sealed record SelfTest(string Family, IReadOnlyList<KernelCheck> Checks, string? Fault = null, bool LackedMemory = false)
{
    public bool Passed => Fault is null && Checks.All(check => check.Passed);

    public static SelfTest Run(ComputeDevice device, KernelFamily family, ulong seed)
    {
        List<KernelCheck> checks = [];
        try
        {
            using var session = device.Open();
            foreach (var check in device.Obstacle is null ? family.Check(session, seed) : [])
            {
                checks.Add(check);
            }

            return new(family.Name, checks, device.Obstacle);
        }
        catch (DeviceException exception)
        {
            return new(family.Name, checks, exception.Message, exception is DeviceMemoryException);
        }
    }

    /// <summary>Why the device must not run this family, as a sentence.</summary>
    public string? Verdict(string deviceName) => Fault ?? (Checks.FirstOrDefault(check => !check.Passed) is { } failed
        ? string.Create(CultureInfo.InvariantCulture, $"{deviceName} failed its self-test: '{failed.Name}' differs from the CPU path by {failed.Error:0.0e0}.")
        : null);
}
