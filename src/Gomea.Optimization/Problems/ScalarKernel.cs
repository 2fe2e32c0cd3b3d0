using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Gomea.Optimization.Problems;

/// <summary>The value of one subfunction, given the values of the variables that it reads, in their listed order.</summary>
internal delegate double Subfunction(int index, ReadOnlySpan<double> values);

/// <summary>Runs an ordinary function for one solution at a time. It is called on several threads at once.</summary>
/// <param name="totals">The total to which each subfunction adds; without it, all add to the first.</param>
internal readonly struct ScalarKernel(IndexSets subfunctions, Subfunction function, int[]? totals = null) : ISubfunctionKernel
{
    public bool IsCostly => true;

    public int TotalOf(int subfunction) => totals?[subfunction] ?? 0;

    public Vector<double> Evaluate(int subfunction, SolutionLanes x)
    {
        const int MostOnStack = 64;
        var variables = subfunctions[subfunction];
        var rented = variables.Length > MostOnStack ? ArrayPool<double>.Shared.Rent(variables.Length) : null;
        var values = rented is null ? stackalloc double[variables.Length] : rented.AsSpan(0, variables.Length);
        var result = Vector<double>.Zero;
        var lanes = MemoryMarshal.Cast<Vector<double>, double>(new Span<Vector<double>>(ref result));
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            if (x.IsWanted(lane))
            {
                for (var i = 0; i < values.Length; i++)
                {
                    values[i] = x[variables[i], lane];
                }

                lanes[lane] = function(subfunction, values);
            }
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }

        return result;
    }
}
