namespace Gomea.Optimization.Formulas;

/// <summary>Works out what depends on loop indices alone: constants, the ends of loops, and which variables a term reads.</summary>
internal sealed class IndexWalk(int dimension)
{
    /// <summary>The most operations in one evaluation of all formulas.</summary>
    public const long MostOperations = 50_000_000;

    private const double LargestIndex = 1e9;

    private readonly double[] indices = new double[FormulaParser.MostLoops];
    private long operations;

    /// <summary>Counts a formula's operations toward the limit, without doing them. A formula is counted before it is walked.</summary>
    public void Count(Node node, Place place)
    {
        if (node is Loop loop)
        {
            Count(loop.From, loop.Place);
            Count(loop.To, loop.Place);
            var (from, to) = Ends(loop);
            Spend(Math.Max(0, to - from + 1) * loop.Body.Size, loop.Place);
            if (loop.Body.HasLoop)
            {
                Each(loop, () => Count(loop.Body, loop.Place));
            }
        }
        else if (node.HasLoop)
        {
            Array.ForEach(ChildrenOf(node), child => Count(child, place));
        }
        else
        {
            Spend(node.Size, place);
        }
    }

    /// <summary>Acts once for each combination of the indices of loops that lie within each other.</summary>
    public void Each(IReadOnlyList<Loop> loops, Action act)
    {
        if (loops.Count == 0)
        {
            act();
        }
        else
        {
            Loop[] inner = [.. loops.Skip(1)];
            Each(loops[0], () => Each(inner, act));
        }
    }

    public double ValueOf(Node? node) => node switch
    {
        Number number => number.Value,
        LoopIndex index => indices[index.Level],
        Call call => call.Function.Apply(ValueOf(call.First), ValueOf(call.Second), ValueOf(call.Third)),
        Loop loop => ValueOfLoop(loop),
        _ => 0,
    };

    public int IndexOf(Variable variable)
    {
        var value = ValueOf(variable.Index);
        return !IsWhole(value) ? throw variable.Place.Refuse(FormattableString.Invariant($"The index is {value} here, which is not a whole number."))
            : Math.Round(value) is var index && index >= 0 && index < dimension ? (int)index
            : throw variable.Place.Refuse(FormattableString.Invariant($"This reaches x[{value}], but the variables are x[0] to x[{dimension - 1}]."));
    }

    /// <summary>Adds the variables that a term reads at the current indices. A branch that the indices rule out reads none.</summary>
    public void Collect(Node? node, HashSet<int> variables)
    {
        switch (node)
        {
            case null or { ReadsVariables: false }:
                break;
            case Variable variable:
                variables.Add(IndexOf(variable));
                break;
            case Call { First.ReadsVariables: false } choice when choice.Function == Function.If:
                Collect(ValueOf(choice.First) != 0 ? choice.Second : choice.Third, variables);
                break;
            case Call call:
                Collect(call.First, variables);
                Collect(call.Second, variables);
                Collect(call.Third, variables);
                break;
            case Loop loop:
                CollectOver(loop, variables);
                break;
        }
    }

    /// <summary>All but a loop's ends.</summary>
    public static Node[] ChildrenOf(Node node) => node switch
    {
        Call call => [.. new[] { call.First, call.Second, call.Third }.OfType<Node>()],
        Variable variable => [variable.Index],
        Loop loop => [loop.Body],
        _ => [],
    };

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < 1e-6;

    private void CollectOver(Loop loop, HashSet<int> variables) => Each(loop, () => Collect(loop.Body, variables));

    // A loop in the ends of another has the same level, so it leaves the index as it found it.
    private void Each(Loop loop, Action act)
    {
        var ((from, to), before) = (Ends(loop), indices[loop.Level]);
        for (var index = from; index <= to; index++)
        {
            indices[loop.Level] = index;
            act();
        }

        indices[loop.Level] = before;
    }

    private double ValueOfLoop(Loop loop)
    {
        var value = loop.IsProduct ? 1.0 : 0.0;
        Each(loop, () => value = loop.IsProduct ? value * ValueOf(loop.Body) : value + ValueOf(loop.Body));
        return value;
    }

    private (long From, long To) Ends(Loop loop) => (End(loop, loop.From), End(loop, loop.To));

    private long End(Loop loop, Node end) => ValueOf(end) is var value && IsWhole(value) && Math.Abs(value) <= LargestIndex
        ? (long)Math.Round(value)
        : throw loop.Place.Refuse(FormattableString.Invariant($"An end of this range is {value}. It must be a whole number of at most 1e9; floor() rounds one down."));

    private void Spend(long count, Place place)
    {
        if ((operations += count) > MostOperations)
        {
            throw place.Refuse($"One evaluation would take more than {MostOperations / 1_000_000} million operations.");
        }
    }
}
