using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Gomea.Optimization.Problems;
using Lanes = System.Numerics.Vector<double>;

namespace Gomea.Optimization.Formulas;

/// <param name="parameters">The values of all subfunctions' <see cref="Parameter"/> nodes. This one's begin at <paramref name="row"/>.</param>
internal delegate Lanes CompiledTerm(double[] parameters, int row, in SolutionLanes x);

/// <summary>Turns a term into machine code in which each vector lane is a solution. The code can only call <see cref="FormulaMath"/>.</summary>
internal sealed class TermCompiler
{
    private readonly ParameterExpression parameters = Expression.Parameter(typeof(double[]));
    private readonly ParameterExpression row = Expression.Parameter(typeof(int));
    private readonly ParameterExpression x = Expression.Parameter(typeof(SolutionLanes).MakeByRefType());
    private readonly Dictionary<int, ParameterExpression> indices = [];
    private readonly int dimension;

    private TermCompiler(int dimension) => this.dimension = dimension;

    public static CompiledTerm Compile(Node term, int dimension)
    {
        var compiler = new TermCompiler(dimension);
        return Expression.Lambda<CompiledTerm>(compiler.Vector(term), compiler.parameters, compiler.row, compiler.x).Compile();
    }

    /// <summary>
    /// The term with all that the indices of its <paramref name="loops"/> fix moved into <paramref name="columns"/>.
    /// Terms that differ only in those get the same shape, and share their code.
    /// </summary>
    public static Node Shape(Node node, int loops, OrderedDictionary<Node, int> columns) => node switch
    {
        Number when loops > 0 => node,
        { ReadsVariables: false } when node.FreeIndices >> loops == 0 => new Parameter(columns.TryAdd(node, columns.Count) ? columns.Count - 1 : columns[node]),
        Variable variable => new Variable(Shape(variable.Index, loops, columns)),
        Call call => call.Map(child => Shape(child, loops, columns)),
        Loop loop => new Loop(loop.IsProduct, loop.Level, Shape(loop.From, loops, columns), Shape(loop.To, loops, columns), Shape(loop.Body, loops, columns)),
        _ => node,
    };

    private static Lanes Broadcast(double value) => new(value);

    private static double FirstLane(Lanes values) => values[0];

    private static double Whole(double value) => Math.Round(value);

    // Both branches of an if() are computed, and the one that is not taken may name a variable that does not exist.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Read(in SolutionLanes x, double index, int last) => x[(int)Math.Min((uint)double.ConvertToIntegerNative<int>(index + 0.5), (uint)last)];

    private static MethodCallExpression Invoke(Delegate method, params IEnumerable<Expression> arguments) => Expression.Call(method.Method, arguments);

    private Expression Vector(Node node) => node switch
    {
        Variable variable => Invoke(Read, x, Scalar(variable.Index), Expression.Constant(dimension - 1)),
        Call call => Invoke(call.Function.Method, IndexWalk.ChildrenOf(call).Select(Vector)),
        Loop loop => Repeat(loop),
        _ => Invoke(Broadcast, Scalar(node)),
    };

    private Expression Scalar(Node node) => node switch
    {
        Number number => Expression.Constant(number.Value),
        Parameter parameter => Expression.ArrayIndex(parameters, Expression.Add(row, Expression.Constant(parameter.Column))),
        LoopIndex index => indices[index.Level],
        _ => Invoke(FirstLane, Vector(node)),
    };

    private BlockExpression Repeat(Loop loop)
    {
        var (index, last, result, done) = (Expression.Variable(typeof(double)), Expression.Variable(typeof(double)), Expression.Variable(typeof(Lanes)), Expression.Label());
        var (from, to) = (Invoke(Whole, Scalar(loop.From)), Invoke(Whole, Scalar(loop.To)));
        indices[loop.Level] = index;
        var step = Expression.Assign(result, Invoke((loop.IsProduct ? Function.Multiply : Function.Add).Method, result, Vector(loop.Body)));
        return Expression.Block(
            [index, last, result],
            Expression.Assign(index, from),
            Expression.Assign(last, to),
            Expression.Assign(result, Invoke(Broadcast, Expression.Constant(loop.IsProduct ? 1.0 : 0.0))),
            Expression.Loop(Expression.IfThenElse(Expression.LessThanOrEqual(index, last), Expression.Block(step, Expression.PreIncrementAssign(index)), Expression.Break(done)), done),
            result);
    }
}
