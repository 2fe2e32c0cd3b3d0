namespace Gomea.Optimization.Formulas;

/// <summary>One subfunction for each combination of the indices of <paramref name="Loops"/>. They add to one total.</summary>
internal sealed record Term(Node Body, IReadOnlyList<Loop> Loops, int Total);

/// <summary>
/// Writes formulas as outer functions of sums of terms (dissertation 2.5.1 and 4.2.1). In an outer function, the
/// variables are the totals.
/// </summary>
/// <param name="opensFunctions">Whether sums and products inside a function become totals, or stay within one term.</param>
internal sealed class Decomposition(bool opensFunctions)
{
    private static readonly Function Finite = new(FormulaMath.FiniteOrUndefined), Product = new(FormulaMath.Product);
    private static readonly Function[] ProductTerms = [new(FormulaMath.LogarithmTerm), new(FormulaMath.NegativeTerm), new(FormulaMath.ZeroTerm)];

    private readonly Dictionary<Node, Node> opened = [];

    public List<Term> Terms { get; } = [];

    public int TotalCount { get; private set; }

    /// <summary>Whether a total stands inside a function, so that its variables interact through it.</summary>
    public bool HasInnerTotals { get; private set; }

    /// <summary>The outer function of a formula.</summary>
    public Node Open(Node formula)
    {
        if (!opened.TryGetValue(formula, out var outer))
        {
            var parts = Summands(formula).ToLookup(part => opensFunctions && HidesSum(part));
            HasInnerTotals |= parts.Contains(true);
            opened[formula] = outer = Function.Sum([.. parts.Contains(false) ? [Total(parts[false])] : Array.Empty<Node>(), .. parts[true].Select(OpenFunction)]);
        }

        return outer;
    }

    /// <summary>
    /// The outer function of a sum of violations. Each stays one term, and the violated ones are counted, so that the
    /// drift of partial evaluations never decides whether a solution is feasible.
    /// </summary>
    public Node OpenViolations(IReadOnlyList<(Node Excess, IReadOnlyList<Loop> Loops)> violations)
    {
        Node Over(Func<Node, Node> body) => Total(violations.Select(each => Loop.SumOver(each.Loops, body(each.Excess))));
        return violations.Count == 0 ? new Number(0)
            : Function.Multiply.Of(Function.Sign.Of(Over(excess => Function.Sign.Of(excess))), Function.Max.Of(Over(excess => excess), new Number(double.Epsilon)));
    }

    /// <summary>The parts that a formula adds up. A factor that reads no variable goes to each part.</summary>
    private static Node[] Summands(Node node) => node switch
    {
        { ReadsVariables: false } => [node],
        Call call when call.Function == Function.Add => [.. Summands(call.First), .. Summands(call.Second!)],
        Call call when call.Function == Function.Subtract => [.. Summands(call.First), .. Scaled(call.Second!, part => Function.Negate.Of(part))],
        Call call when call.Function == Function.Negate => Scaled(call.First, part => Function.Negate.Of(part)),
        Call { First: { ReadsVariables: false, HasLoop: false } factor } call when call.Function == Function.Multiply && MayPart(call.Second!) =>
            Scaled(call.Second!, part => Function.Multiply.Of(factor, part)),
        Call { Second: { ReadsVariables: false, HasLoop: false } factor } call when (call.Function == Function.Multiply || call.Function == Function.Divide) && MayPart(call.First) =>
            Scaled(call.First, part => call.Function.Of(part, factor)),
        _ => [node],
    };

    private static bool MayPart(Node node) => node.HasLoop || IndicesIn(node).Distinct().Skip(1).Any();

    private static Node[] Scaled(Node node, Func<Node, Node> scale)
    {
        Node Inside(Node part) => part is Loop { IsProduct: false, ReadsVariables: true } sum ? sum.SumOf(Inside(sum.Body)) : scale(part);
        return [.. Summands(node).Select(Inside)];
    }

    private static bool HidesSum(Node node) => node switch
    {
        { ReadsVariables: false } or { HasLoop: false } => false,
        Loop loop => loop.IsProduct,

        // A branch that is not taken may be undefined, which a total cannot be.
        Call call => call.Function != Function.If && IndexWalk.ChildrenOf(call).Any(child => child is Loop { ReadsVariables: true } || HidesSum(child)),
        _ => false,
    };

    private static IEnumerable<Node> IndicesIn(Node node) => node is Variable variable ? [variable.Index] : node.ReadsVariables ? IndexWalk.ChildrenOf(node).SelectMany(IndicesIn) : [];

    private Node OpenFunction(Node node) => node switch
    {
        Loop loop when ProductTerms.Select(term => Total([loop.SumOf(term.Of(loop.Body))])).ToArray() is [var logarithms, var negatives, var zeros] => Product.Of(logarithms, negatives, zeros),
        _ => ((Call)node).Map(child => child.ReadsVariables ? Open(child) : child),
    };

    private Node Total(IEnumerable<Node> parts)
    {
        AddTerms(parts, [], TotalCount);
        return Finite.Of(new Variable(new Number(TotalCount++)));
    }

    // A part that reads no more than another joins it, which saves a subfunction and adds no interaction.
    private void AddTerms(IEnumerable<Node> parts, IReadOnlyList<Loop> loops, int total)
    {
        var kinds = parts.ToLookup(part => part is Loop { IsProduct: false, ReadsVariables: true });
        Dictionary<Node, int> numbers = [];
        int NumberOf(Node index) => numbers.TryGetValue(index, out var number) ? number : numbers[index] = numbers.Count;
        List<(HashSet<int> Reads, List<Node> Parts)> groups = [];
        foreach (var (part, reads) in kinds[false].Select(part => (part, reads: IndicesIn(part).Select(NumberOf).ToHashSet())).OrderByDescending(each => each.reads.Count))
        {
            if (groups.Find(group => group.Reads.IsSupersetOf(reads)).Parts is { } joined)
            {
                joined.Add(part);
            }
            else
            {
                groups.Add((reads, [part]));
            }
        }

        Terms.AddRange(groups.Select(group => new Term(Function.Sum(group.Parts), loops, total)));
        foreach (var sums in kinds[true].Cast<Loop>().GroupBy(sum => (sum.From, sum.To)))
        {
            AddTerms(sums.SelectMany(sum => Summands(sum.Body)), [.. loops, sums.First()], total);
        }
    }
}
