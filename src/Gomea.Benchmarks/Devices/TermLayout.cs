using Gomea.Optimization;
using Gomea.Optimization.Problems;

namespace Gomea.Benchmarks.Devices;

/// <summary>A kernel that a device can compute too.</summary>
internal interface ITermKernel : ISubfunctionKernel
{
    /// <summary>Null where a part of it is unknown to devices.</summary>
    TermLayout? Layout { get; }
}

internal enum TermKind : long
{
    Identity,
    Sphere,
    Step,
    Rosenbrock,
    Rastrigin,
    Michalewicz,
    Griewank,
    TenthRoot,
    Ellipsoid,

    /// <summary>The speed-up map's chain of multiply-adds, as long as its amplitude.</summary>
    Busy,
}

/// <summary>One of the kernels in <c>Kernels</c>, as plain numbers.</summary>
internal readonly record struct Term(TermKind Kind, double Centre = 0, double Amplitude = 0, double Frequency = 0);

/// <summary>Which term each subfunction is. With this as data, one compiled kernel serves every benchmark.</summary>
internal sealed record TermLayout(Term First)
{
    /// <summary>So many subfunctions at the start are a variable each, with a total of its own.</summary>
    public int LeadingCount { get; private init; }

    /// <summary>From here on the subfunctions are <see cref="Second"/>, numbered from 0 again, and add to the next total.</summary>
    public int SecondFrom { get; private init; } = int.MaxValue;

    public Term Second { get; private init; }

    /// <summary>The variables of each ellipsoid.</summary>
    public IndexSets? Blocks { get; init; }

    /// <summary>For each size of block, the ellipsoid's matrix.</summary>
    public double[][] Matrices { get; init; } = [];

    private bool IsSimple => LeadingCount == 0 && SecondFrom == int.MaxValue;

    public TermLayout? After(int leadingCount) => IsSimple ? this with { LeadingCount = leadingCount } : null;

    public TermLayout? Then(int from, TermLayout? next) => IsSimple && next is { IsSimple: true, Blocks: null } ? this with { SecondFrom = from, Second = next.First } : null;
}
