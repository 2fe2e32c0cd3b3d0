using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Benchmarks.Devices;
using Gomea.Optimization.Problems;

namespace Gomea.Benchmarks.Kernels;

/// <summary>The first <paramref name="count"/> variables are totals of their own, and the other subfunctions add to the total after those.</summary>
internal readonly struct LeadingVariables<TRest>(int count, TRest rest) : ITermKernel
    where TRest : struct, ISubfunctionKernel
{
    public bool IsCostly => rest.IsCostly;

    public TermLayout? Layout => (rest as ITermKernel)?.Layout?.After(count);

    public int TotalOf(int subfunction) => Math.Min(subfunction, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x) => subfunction < count ? x[subfunction] : rest.Evaluate(subfunction, x);
}

/// <summary>Two sums. The second kernel numbers its subfunctions from 0 too.</summary>
internal readonly struct TwoSums<TFirst, TSecond>(int firstCount, TFirst first, TSecond second) : ITermKernel
    where TFirst : struct, ISubfunctionKernel
    where TSecond : struct, ISubfunctionKernel
{
    public bool IsCostly => first.IsCostly || second.IsCostly;

    public TermLayout? Layout => (first as ITermKernel)?.Layout?.Then(firstCount, (second as ITermKernel)?.Layout);

    public int TotalOf(int subfunction) => subfunction < firstCount ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x) =>
        subfunction < firstCount ? first.Evaluate(subfunction, x) : second.Evaluate(subfunction - firstCount, x);
}
