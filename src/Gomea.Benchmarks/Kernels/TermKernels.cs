using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Benchmarks.Devices;
using Gomea.Optimization.Problems;
using static Gomea.Optimization.Problems.LaneMath;

namespace Gomea.Benchmarks.Kernels;

/// <summary>x.</summary>
internal readonly struct IdentityKernel : ITermKernel
{
    public bool IsCostly => false;

    public TermLayout Layout => new(new Term(TermKind.Identity));

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x) => x[subfunction];
}

/// <summary>(x - centre)².</summary>
internal readonly struct SphereKernel(double centre) : ITermKernel
{
    public bool IsCostly => false;

    public TermLayout Layout => new(new Term(TermKind.Sphere, centre));

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x) => Square(x[subfunction] - new Vector<double>(centre));
}

/// <summary>floor(x)².</summary>
internal readonly struct StepKernel : ITermKernel
{
    public bool IsCostly => false;

    public TermLayout Layout => new(new Term(TermKind.Step));

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x) => Square(Vector.Floor(x[subfunction]));
}

/// <summary>100 (y - x²)² + (1 - x)², with y the variable after x.</summary>
internal readonly struct RosenbrockKernel : ITermKernel
{
    public bool IsCostly => false;

    public TermLayout Layout => new(new Term(TermKind.Rosenbrock));

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x)
    {
        var value = x[subfunction];
        return Vector.MultiplyAddEstimate(new Vector<double>(100), Square(x[subfunction + 1] - value * value), Square(Vector<double>.One - value));
    }
}

/// <summary>d² + amplitude (1 - cos(2 pi frequency d)), with d = x - centre.</summary>
internal readonly struct RastriginKernel(double amplitude, double frequency, double centre) : ITermKernel
{
    public bool IsCostly => true;

    public TermLayout Layout => new(new Term(TermKind.Rastrigin, centre, amplitude, frequency));

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x)
    {
        var offset = x[subfunction] - new Vector<double>(centre);
        return Vector.MultiplyAddEstimate(offset, offset, 2 * amplitude * SinPiSquared(offset * frequency));
    }
}

/// <summary>-sin(x) sin((i + 1) x² / pi)^20.</summary>
internal readonly struct MichalewiczKernel : ITermKernel
{
    public bool IsCostly => true;

    public TermLayout Layout => new(new Term(TermKind.Michalewicz));

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x)
    {
        var value = x[subfunction];
        var second = SinPiSquared(value * value * ((subfunction + 1) / (Math.PI * Math.PI)));
        return -Sin(value) * Square(Square(Square(second)) * second);
    }
}

/// <summary>Four subfunctions for each variable: x², and the parts of the factor cos(x / sqrt(i + 1)).</summary>
internal readonly struct GriewankKernel : ITermKernel
{
    public const int Totals = 1 + ProductTotals.Count;

    public bool IsCostly => true;

    public TermLayout Layout => new(new Term(TermKind.Griewank));

    public int TotalOf(int subfunction) => subfunction % Totals;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x)
    {
        var (variable, total) = Math.DivRem(subfunction, Totals);
        return total == 0 ? Square(x[variable]) : ProductTotals.Term(total - 1, Cos(x[variable] / Math.Sqrt(variable + 1)));
    }
}

/// <summary>x^0.1.</summary>
internal readonly struct TenthRootKernel : ITermKernel
{
    public bool IsCostly => true;

    public TermLayout Layout => new(new Term(TermKind.TenthRoot));

    public int TotalOf(int subfunction) => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Evaluate(int subfunction, SolutionLanes x) => Vector.Exp(0.1 * Vector.Log(x[subfunction]));
}
