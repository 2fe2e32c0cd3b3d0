using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gomea.Optimization.Problems;

/// <summary>The arithmetic of a <see cref="SubfunctionProblem{TKernel}"/>. Kernels are structs, so that it is compiled into the loops.</summary>
internal interface ISubfunctionKernel
{
    /// <summary>Whether to store each subfunction's value, at a double for each solution, and not compute it again before a trial.</summary>
    bool IsCostly { get; }

    /// <summary>The total to which a subfunction adds.</summary>
    int TotalOf(int subfunction);

    Vector<double> Evaluate(int subfunction, SolutionLanes x);
}

/// <summary>The variables of as many neighbouring solutions as a vector has lanes.</summary>
internal readonly struct SolutionLanes(double[] variables, nint stride, nint firstSlot, long[] wanted)
{
    public Vector<double> this[int variable]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => variables.At(variable * stride + firstSlot);
    }

    public double this[int variable, int lane] => variables[variable * stride + firstSlot + lane];

    /// <summary>Whether anyone will read this lane's result. Scalar kernels skip the other lanes.</summary>
    public bool IsWanted(int lane) => wanted[firstSlot + lane] != 0;
}
