using Gomea.Benchmarks.Kernels;
using Gomea.Compute;
using Gomea.Compute.Kernels;
using Gomea.Compute.Sums;
using ILGPU;
using static Gomea.Compute.Kernels.KernelMath;

namespace Gomea.Benchmarks.Devices;

/// <summary>The benchmarks' subfunctions for one solution, where the CPU's kernels take a vector of them. Threads that run together take the same branch.</summary>
/// <param name="matrices">The ellipsoids' matrices of size 0, 1, 2 and so on, one after the other.</param>
internal readonly struct BenchmarkTerms(
    Term first, Term second, ArrayView<int> blockStarts, ArrayView<int> blockVariables, ArrayView<double> matrices, int leadingCount, int secondFrom) : IDeviceTerms
{
    public static BenchmarkTerms Upload(TermLayout layout, DeviceSession session, object owner) => new(
        layout.First,
        layout.Second,
        session.Upload<int>(owner, layout.Blocks?.Starts),
        session.Upload<int>(owner, layout.Blocks?.Items),
        session.Upload<double>(owner, [.. layout.Matrices.SelectMany(matrix => matrix)]),
        layout.LeadingCount,
        layout.SecondFrom);

    public void Add(int subfunction, Column x, Column totals, double sign)
    {
        var isSecond = subfunction >= secondFrom;
        var total = isSecond ? 1 : first.Kind == TermKind.Griewank ? subfunction % GriewankKernel.Totals : Math.Min(subfunction, leadingCount);
        var value = subfunction < leadingCount ? x[subfunction] : Evaluate(isSecond ? second : first, isSecond ? subfunction - secondFrom : subfunction, x);

        // An undefined old value counts as infinite, so that any defined one improves on it.
        totals[total] += sign > 0 ? value : -UndefinedAsWorst(value);
    }

    private static double Michalewicz(int index, double value)
    {
        var second = Square(SinPi(value * value * ((index + 1) / (Math.PI * Math.PI))));
        return -SinPi(value * (1 / Math.PI)) * Square(Square(Square(second)) * second);
    }

    private static double Griewank(int index, Column x)
    {
        int variable = index / GriewankKernel.Totals, total = index % GriewankKernel.Totals;
        var factor = 1 - 2 * Square(SinPi(x[variable] / Math.Sqrt(variable + 1) * (0.5 / Math.PI)));
        return total == 0 ? Square(x[variable])
            : total == 1 ? Log(factor == 0 ? 1 : Math.Abs(factor))
            : (total == 2 ? factor < 0 : factor == 0) ? 1.0 : 0.0;
    }

    private static double Busy(double value, int operations)
    {
        var result = value;
        for (var i = 0; i < operations; i++)
        {
            result = result * 0.5 + value;
        }

        return result;
    }

    private double Evaluate(Term term, int index, Column x) =>
        term.Kind == TermKind.Ellipsoid ? Ellipsoid(index, x)
        : term.Kind == TermKind.Griewank ? Griewank(index, x)
        : term.Kind == TermKind.Rosenbrock ? 100 * Square(x[index + 1] - Square(x[index])) + Square(1 - x[index])
        : OfOneVariable(term, index, x[index] - term.Centre);

    private static double OfOneVariable(Term term, int index, double value) =>
        term.Kind == TermKind.Sphere ? Square(value)
        : term.Kind == TermKind.Step ? Square(Math.Floor(value))
        : term.Kind == TermKind.Rastrigin ? Square(value) + 2 * term.Amplitude * Square(SinPi(value * term.Frequency))
        : term.Kind == TermKind.Michalewicz ? Michalewicz(index, value)
        : term.Kind == TermKind.TenthRoot ? Exp(0.1 * Log(value))
        : term.Kind == TermKind.Busy ? Busy(value, (int)term.Amplitude)
        : value;

    private double Ellipsoid(int block, Column x)
    {
        int start = blockStarts[block], size = blockStarts[block + 1] - start, entry = (size - 1) * size * (2 * size - 1) / 6;
        var sum = 0.0;
        for (var row = 0; row < size; row++)
        {
            var axis = 0.0;
            for (var i = 0; i < size; i++)
            {
                axis += x[blockVariables[start + i]] * matrices[entry++];
            }

            sum += axis * axis;
        }

        return sum;
    }
}
