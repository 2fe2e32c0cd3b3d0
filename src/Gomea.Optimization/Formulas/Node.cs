namespace Gomea.Optimization.Formulas;

/// <summary>A stretch of one formula's text.</summary>
/// <param name="Formula">The formula's place in the experiment file, such as <c>objectives[0]</c>.</param>
internal readonly record struct Place(string Formula, int Start, int Length)
{
    /// <summary>The error to throw. Its cause is a <see cref="FormulaException"/>, from which an editor takes the place.</summary>
    public InputException Refuse(string cause) => new($"{Formula}, character {Start + 1}: {cause}", new FormulaException(this, cause));
}

internal sealed class FormulaException(Place place, string message) : Exception(message)
{
    public Place Place { get; } = place;
}

/// <summary>A part of a formula. Nodes are equal where their trees are, wherever they stand in the text.</summary>
internal abstract record Node
{
    protected Node(params ReadOnlySpan<Node?> children)
    {
        foreach (var child in children)
        {
            if (child is not null)
            {
                (Depth, Size) = (Math.Max(Depth, child.Depth + 1), Size + child.Size);
                ReadsVariables |= child.ReadsVariables;
                HasLoop |= child.HasLoop;
                FreeIndices |= child.FreeIndices;
            }
        }
    }

    public int Depth { get; } = 1;

    /// <summary>The nodes in the tree, with a loop's body counted once.</summary>
    public long Size { get; } = 1;

    public bool ReadsVariables { get; protected init; }

    public bool HasLoop { get; protected init; }

    /// <summary>A bit for each enclosing loop whose index is used.</summary>
    public int FreeIndices { get; protected init; }
}

internal sealed record Number(double Value) : Node;

/// <summary>The index of the loop that lies within <see cref="Level"/> others.</summary>
internal sealed record LoopIndex : Node
{
    public LoopIndex(int level) => (Level, FreeIndices) = (level, 1 << level);

    public int Level { get; }
}

/// <summary>A value that is worked out once for each subfunction, and looked up from then on.</summary>
internal sealed record Parameter(int Column) : Node;

internal sealed record Variable : Node
{
    public Variable(Node index, Place place = default)
        : base(index, null) => (Index, Place, ReadsVariables) = (index, place, true);

    public Node Index { get; }

    public Place Place { get; }

    public bool Equals(Variable? other) => Index.Equals(other?.Index);

    public override int GetHashCode() => Index.GetHashCode();
}

internal sealed record Call(Function Function, Node First, Node? Second = null, Node? Third = null) : Node(First, Second, Third)
{
    public Node Map(Func<Node, Node> change) => new Call(Function, change(First), Second is null ? null : change(Second), Third is null ? null : change(Third));
}

/// <summary>A sum or a product over an index, with both ends included.</summary>
internal sealed record Loop : Node
{
    public Loop(bool isProduct, int level, Node from, Node to, Node body, Place place = default)
        : base(from, to, body)
    {
        (IsProduct, Level, From, To, Body, Place, HasLoop) = (isProduct, level, from, to, body, place, true);
        FreeIndices &= ~(1 << level);
    }

    public bool IsProduct { get; }

    public int Level { get; }

    public Node From { get; }

    public Node To { get; }

    public Node Body { get; }

    public Place Place { get; }

    /// <summary>The sum of another body over the same indices.</summary>
    public Loop SumOf(Node body) => new(isProduct: false, Level, From, To, body, Place);

    /// <summary>The sum of a body over loops that lie within each other, the outermost first.</summary>
    public static Node SumOver(IReadOnlyList<Loop> loops, Node body) => loops.Reverse().Aggregate(body, (inner, loop) => loop.SumOf(inner));

    public bool Equals(Loop? other) => other is not null && (IsProduct, Level, From, To, Body).Equals((other.IsProduct, other.Level, other.From, other.To, other.Body));

    public override int GetHashCode() => HashCode.Combine(From, To, Body);
}
