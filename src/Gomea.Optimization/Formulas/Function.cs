using Lanes = System.Numerics.Vector<double>;

namespace Gomea.Optimization.Formulas;

/// <summary>An operation of the formula language. One static method on vectors serves both the compiled code and the constants.</summary>
internal sealed class Function(Delegate method)
{
    private const int TermsPerChain = 32;

    public static Function Add { get; } = new(FormulaMath.Add);

    public static Function Subtract { get; } = new(FormulaMath.Subtract);

    public static Function Multiply { get; } = new(FormulaMath.Multiply);

    public static Function Divide { get; } = new(FormulaMath.Divide);

    public static Function Negate { get; } = new(FormulaMath.Negate);

    public static Function Power { get; } = new(FormulaMath.Power);

    public static Function Less { get; } = new(FormulaMath.Less);

    public static Function AtMost { get; } = new(FormulaMath.AtMost);

    public static Function Equal { get; } = new(FormulaMath.Equal);

    public static Function If { get; } = new(FormulaMath.If);

    public static Function Min { get; } = new(FormulaMath.Min);

    public static Function Max { get; } = new(FormulaMath.Max);

    public static Function Abs { get; } = new(FormulaMath.Abs);

    public static Function Sign { get; } = new(FormulaMath.Sign);

    /// <summary>Those that a formula can call by name.</summary>
    public static IReadOnlyDictionary<string, Function> Named { get; } = new Dictionary<string, Function>(StringComparer.OrdinalIgnoreCase)
    {
        ["abs"] = Abs,
        ["sign"] = Sign,
        ["sqrt"] = new(FormulaMath.Sqrt),
        ["cbrt"] = new(FormulaMath.Cbrt),
        ["pow"] = Power,
        ["exp"] = new(FormulaMath.Exp),
        ["log"] = new(FormulaMath.Log),
        ["ln"] = new(FormulaMath.Log),
        ["log2"] = new(FormulaMath.Log2),
        ["log10"] = new(FormulaMath.Log10),
        ["sin"] = new(FormulaMath.Sin),
        ["cos"] = new(FormulaMath.Cos),
        ["tan"] = new(FormulaMath.Tan),
        ["asin"] = new(FormulaMath.Asin),
        ["acos"] = new(FormulaMath.Acos),
        ["atan"] = new(FormulaMath.Atan),
        ["atan2"] = new(FormulaMath.Atan2),
        ["sinh"] = new(FormulaMath.Sinh),
        ["cosh"] = new(FormulaMath.Cosh),
        ["tanh"] = new(FormulaMath.Tanh),
        ["floor"] = new(FormulaMath.Floor),
        ["ceil"] = new(FormulaMath.Ceiling),
        ["round"] = new(FormulaMath.Round),
        ["mod"] = new(FormulaMath.Modulo),
        ["min"] = Min,
        ["max"] = Max,
    };

    public Delegate Method => method;

    public int Arity => method switch { Func<Lanes, Lanes> => 1, Func<Lanes, Lanes, Lanes> => 2, _ => 3 };

    private static Function Square { get; } = new(FormulaMath.Square);

    private static Function WholePower { get; } = new(FormulaMath.WholePower);

    /// <summary>Adds any number of terms in short chains, which keeps the tree shallow.</summary>
    public static Node Sum(IReadOnlyList<Node> terms) => terms.Count switch
    {
        0 => new Number(0),
        > TermsPerChain => Sum([.. terms.Chunk(TermsPerChain).Select(Sum)]),
        _ => terms.Aggregate((sum, term) => term is Call minus && minus.Function == Negate ? Subtract.Of(sum, minus.First) : Add.Of(sum, term)),
    };

    /// <summary>A call, or its value where all arguments are numbers.</summary>
    public Node Of(Node first, Node? second = null, Node? third = null) => (first, second, third) switch
    {
        (Number a, null or Number, null or Number) => new Number(Apply(a.Value, (second as Number)?.Value ?? 0, (third as Number)?.Value ?? 0)),
        (_, Number { Value: 2 }, _) when this == Power => new Call(Square, first),
        (_, Number { Value: >= -64 and <= 64 and not 0 and var exponent }, _) when this == Power && double.IsInteger(exponent) => new Call(WholePower, first, second),
        _ => new Call(this, first, second, third),
    };

    public double Apply(double first, double second, double third) => method switch
    {
        Func<Lanes, Lanes, Lanes> binary => binary(new(first), new(second))[0],
        Func<Lanes, Lanes> unary => unary(new(first))[0],
        _ => ((Func<Lanes, Lanes, Lanes, Lanes>)method)(new(first), new(second), new(third))[0],
    };
}
