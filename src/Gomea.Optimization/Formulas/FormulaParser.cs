using System.Globalization;

namespace Gomea.Optimization.Formulas;

/// <summary>Low ≤ High, or Low = High, for all indices of the loops around it. The bodies of those loops mean nothing.</summary>
internal sealed record Relation(Node Low, Node High, bool IsEquality, IReadOnlyList<Loop> Loops);

/// <summary>Reads one formula by recursive descent. What does not depend on the variables or an index becomes a number at once.</summary>
internal sealed class FormulaParser
{
    public const int MostCharacters = 10_000;
    public const int MostNesting = 50;
    public const int MostLoops = 8;

    private const int MostDepth = 250;
    private const int MostNodes = 2 * MostCharacters;

    private static readonly string[] Reserved = ["x", "n", "pi", "e", "sum", "prod", "if", "forall"];

    private readonly Tokens tokens;
    private readonly int dimension;
    private readonly List<string> indices = [];
    private int nesting;

    public FormulaParser(string name, string text, int dimension)
    {
        if (text.Length > MostCharacters)
        {
            throw new Place(name, MostCharacters, text.Length - MostCharacters).Refuse($"A formula has at most {MostCharacters} characters. Write repeated terms with sum().");
        }

        (tokens, this.dimension) = (new Tokens(name, text), dimension);
    }

    /// <summary>Whether the formula has named <c>n</c>.</summary>
    public bool UsesDimension { get; private set; }

    public Node Objective() => Whole(Sum());

    /// <summary>Comparisons, or an expression that must be at most 0.</summary>
    public IReadOnlyList<Relation> Constraint() => Whole(Relations([]));

    private T Whole<T>(T read) => tokens.Current.Length == 0 ? read : throw Unexpected("an operator");

    private List<Relation> Relations(IReadOnlyList<Loop> loops)
    {
        var start = tokens.Place;
        if (tokens.Take("forall"))
        {
            var (from, to) = OpenLoop("forall");
            var inner = Relations([.. loops, new Loop(isProduct: false, loops.Count, from, to, new Number(0), tokens.Since(start))]);
            CloseLoop("forall");
            return inner;
        }

        var left = Sum();
        var comparisons = Comparisons(left);
        return comparisons.Count == 0 ? [new(left, new Number(0), false, loops)] : comparisons.ConvertAll(each => new Relation(each.Low, each.High, each.Test == Function.Equal, loops));
    }

    private List<(Function Test, Node Low, Node High)> Comparisons(Node left)
    {
        List<(Function, Node, Node)> chain = [];
        while (tokens.Current is "<" or "<=" or ">" or ">=" or "=")
        {
            var sign = tokens.Current;
            tokens.Advance();
            var (test, right) = (sign == "=" ? Function.Equal : sign.Length == 2 ? Function.AtMost : Function.Less, Sum());
            chain.Add(sign[0] == '>' ? (test, right, left) : (test, left, right));
            left = right;
        }

        return chain;
    }

    private Node Sum()
    {
        List<Node> terms = [Product()];
        while (tokens.Current is "+" or "-")
        {
            terms.Add(tokens.Take("+") ? Product() : Product(isNegated: tokens.Take("-")));
        }

        return Limited(Function.Sum(terms));
    }

    private Node Product(bool isNegated = false)
    {
        var product = Signed();
        while (tokens.Current is "*" or "/")
        {
            var operation = tokens.Current == "*" ? Function.Multiply : Function.Divide;
            tokens.Advance();
            product = Limited(operation.Of(product, Signed()));
        }

        return isNegated ? Function.Negate.Of(product) : product;
    }

    // A power binds tighter than a sign on its left, and groups to the right: -2^2 is -4, and 2^3^2 is 512.
    private Node Signed()
    {
        if (++nesting > MostNesting)
        {
            throw tokens.Place.Refuse($"A formula nests at most {MostNesting} deep.");
        }

        var value = tokens.Take("-") ? Function.Negate.Of(Signed()) : tokens.Take("+") ? Signed() : Raised(Atom());
        nesting--;
        return value;
    }

    private Node Raised(Node value) => tokens.Take("^") ? Function.Power.Of(value, Signed())
        : tokens.Take("²") ? Function.Power.Of(value, new Number(2))
        : tokens.Take("³") ? Function.Power.Of(value, new Number(3))
        : value;

    private Node Atom()
    {
        var (token, place) = (tokens.Current, tokens.Place);
        if (tokens.Take("("))
        {
            var inner = Sum();
            Expect(")", $"')' to close the bracket at character {place.Start + 1}");
            return inner;
        }

        if (tokens.IsNumber)
        {
            tokens.Advance();
            return double.Parse(token, CultureInfo.InvariantCulture) is var number && double.IsFinite(number) ? new Number(number) : throw place.Refuse("This number is too large.");
        }

        if (!tokens.IsName)
        {
            throw place.Refuse($"Expected a number, x[…], a function or '(', not {tokens.Quoted}." + (token == "|" ? " Write abs(…) for an absolute value." : ""));
        }

        tokens.Advance();
        return indices.IndexOf(token) is >= 0 and var level ? new LoopIndex(level) : Named(token, place);
    }

    private Node Named(string name, Place place)
    {
        switch (name.ToLowerInvariant())
        {
            case "pi":
                return new Number(Math.PI);
            case "e":
                return new Number(Math.E);
            case "n":
                UsesDimension = true;
                return new Number(dimension);
            case "x":
                Expect("[", "'[': the variables are x[0] to x[n-1]");
                var index = Fixed("An index");
                Expect("]", "']'");
                return new Variable(index, tokens.Since(place));
            case "sum" or "prod":
                var (from, to) = OpenLoop(name);
                var body = Sum();
                CloseLoop(name);
                return new Loop(name.Length == 4, indices.Count, from, to, body, tokens.Since(place));
            case "if":
                return Choice();
            default:
                return Function.Named.TryGetValue(name, out var function) ? Called(name, function, place) : throw place.Refuse(Unknown(name));
        }
    }

    private Node Choice()
    {
        const string Form = ", as in if(x[0] < 0, a, b)";
        Expect("(", "'('" + Form);
        var condition = Comparisons(Sum()) is { Count: > 0 } chain
            ? chain.Select(each => each.Test.Of(each.Low, each.High)).Aggregate((all, one) => Limited(Function.Multiply.Of(all, one)))
            : throw Unexpected("a comparison" + Form);
        Expect(",", "','" + Form);
        var then = Sum();
        Expect(",", "','" + Form);
        var otherwise = Sum();
        Expect(")", "')'" + Form);
        return Function.If.Of(condition, then, otherwise);
    }

    private Node Called(string name, Function function, Place place)
    {
        Expect("(", $"'(' after {name}");
        List<Node> arguments = [Sum()];
        while (tokens.Take(","))
        {
            arguments.Add(Sum());
        }

        Expect(")", $"')' to close {name}(");
        var takesMore = function == Function.Min || function == Function.Max;
        if (takesMore ? arguments.Count < 2 : arguments.Count != function.Arity)
        {
            throw tokens.Since(place).Refuse($"{name} takes {(takesMore ? "two or more arguments" : function.Arity == 1 ? "one argument" : "two arguments")}, not {arguments.Count}.");
        }

        return arguments is [var only] ? function.Of(only) : arguments.Aggregate((first, second) => Limited(function.Of(first, second)));
    }

    private (Node From, Node To) OpenLoop(string name)
    {
        var form = $", as in {name}(i, 0, n-1, …)";
        Expect("(", "'('" + form);
        var index = tokens.Current;
        if (!tokens.IsName || Reserved.Contains(index, StringComparer.OrdinalIgnoreCase) || Function.Named.ContainsKey(index) || indices.Contains(index))
        {
            throw tokens.Place.Refuse($"Expected a new name for the index{form}, not {tokens.Quoted}.");
        }

        if (indices.Count == MostLoops)
        {
            throw tokens.Place.Refuse($"At most {MostLoops} sums and products lie within each other.");
        }

        tokens.Advance();
        Expect(",", "','" + form);
        var from = Fixed("The first index");
        Expect(",", "','" + form);
        var to = Fixed("The last index");
        Expect(",", "','" + form);
        indices.Add(index);
        return (from, to);
    }

    private void CloseLoop(string name)
    {
        indices.RemoveAt(indices.Count - 1);
        Expect(")", $"')' to close {name}(");
    }

    private Node Fixed(string what)
    {
        var start = tokens.Place;
        return Sum() is { ReadsVariables: false } value ? value : throw tokens.Since(start).Refuse($"{what} cannot depend on the variables.");
    }

    private Node Limited(Node node) => node is { Depth: <= MostDepth, Size: <= MostNodes }
        ? node
        : throw tokens.Place.Refuse("The formula chains too many operations. Write repeated factors with prod().");

    private void Expect(string token, string description)
    {
        if (!tokens.Take(token))
        {
            throw Unexpected(description);
        }
    }

    private InputException Unexpected(string wanted) => tokens.Place.Refuse($"Expected {wanted}, not {tokens.Quoted}." + tokens.Current switch
    {
        "<" or "<=" or ">" or ">=" or "=" => " A comparison belongs in a constraint or in if().",
        "," => " Decimals are written with a point.",
        "%" => " Write mod(a, b) for a remainder.",
        _ when tokens.IsName || tokens.IsNumber || tokens.Current == "(" => " A product needs a '*'.",
        _ => "",
    });

    private string Unknown(string name) => $"'{name[..Math.Min(name.Length, 30)]}' is not known. " + name switch
    {
        "forall" => "forall() stands at the start of a constraint.",
        _ when tokens.Current == "(" => $"The functions are sum, prod, if, {string.Join(", ", Function.Named.Keys)}.",
        _ => $"The names here are {string.Join(", ", ["x[0] to x[n-1]", "n", "pi", "e", .. indices])}.",
    };
}
