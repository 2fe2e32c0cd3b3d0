namespace Gomea.Optimization.Formulas;

/// <summary>A problem's formulas, read and checked, with the structure that was found in them.</summary>
internal sealed class FormulaSystem
{
    public const int MostVariables = 1_000_000;
    public const int MostObjectives = 15;
    public const int DefaultDimension = 10;
    public const double DefaultEqualityTolerance = 1e-4;

    private const int MostConstraints = 200;
    private const int MostCharacters = 50_000;
    private const int MostTotals = 64;

    private readonly List<Node> objectives = [];
    private readonly List<Relation> relations = [];
    private readonly Dictionary<int, (double Low, double High)> statedBounds = [];

    /// <param name="dimension">Null for as many variables as the formulas name, or <see cref="DefaultDimension"/> if they use n.</param>
    public FormulaSystem(IReadOnlyList<string> objectiveTexts, IReadOnlyList<string> constraintTexts, int? dimension, double equalityTolerance = DefaultEqualityTolerance)
    {
        if (objectiveTexts.Count is 0 or > MostObjectives || constraintTexts.Count > MostConstraints || objectiveTexts.Concat(constraintTexts).Sum(text => (long)text.Length) > MostCharacters)
        {
            throw new InputException($"Give 1 to {MostObjectives} objectives and at most {MostConstraints} constraints, of at most {MostCharacters} characters together.");
        }

        var usesDimension = Parse(objectiveTexts, constraintTexts, dimension ?? DefaultDimension);
        var known = dimension ?? (usesDimension ? DefaultDimension : null);
        var walk = new IndexWalk(known ?? MostVariables);
        var violations = relations.Where(relation => !TakeAsBound(relation, walk)).Select(relation => (Excess(relation, equalityTolerance), relation.Loops)).ToList();
        (var parts, Outer) = Decompose(violations, opensFunctions: true) is { Parts.TotalCount: <= MostTotals } open ? open : Decompose(violations, opensFunctions: false);

        // Splitting repeats factors and the terms of products, so the work is counted again.
        parts.Terms.ForEach(term => walk.Count(Loop.SumOver(term.Loops, term.Body), new Place("objectives[0]", 0, 0)));
        Table = new TermTable(parts.Terms, walk);
        (TotalCount, HasInnerTotals) = (parts.TotalCount, parts.HasInnerTotals);
        Dimension = known ?? 1 + Table.Subfunctions.Items.Concat(statedBounds.Keys).DefaultIfEmpty().Max();
        ConstraintsJoinVariables = violations.Count > 0 && Table.Rows.Where((row, index) => row.Total == TotalCount - 1 && Table.Subfunctions.SizeOf(index) > 1).Any();
        IsPlainSum = objectives.Count == 1 && violations.Count == 0 && !HasInnerTotals;
    }

    public int Dimension { get; }

    public int ObjectiveCount => objectives.Count;

    public TermTable Table { get; }

    public int TotalCount { get; }

    /// <summary>The objectives and then the violation, as functions of the totals.</summary>
    public IReadOnlyList<Node> Outer { get; }

    /// <summary>Whether a sum or a product stands inside a function, through which its variables interact.</summary>
    public bool HasInnerTotals { get; }

    public bool IsPlainSum { get; }

    /// <summary>Whether some comparison reads several variables. The violations are the last total.</summary>
    public bool ConstraintsJoinVariables { get; }

    /// <summary>The constraints that only compare one variable with a constant.</summary>
    public IReadOnlyDictionary<int, (double Low, double High)> StatedBounds => statedBounds;

    private static Node Excess(Relation relation, double tolerance)
    {
        var difference = Function.Subtract.Of(relation.Low, relation.High);
        return Function.Max.Of(relation.IsEquality ? Function.Subtract.Of(Function.Abs.Of(difference), new Number(tolerance)) : difference, new Number(0));
    }

    private bool Parse(IReadOnlyList<string> objectiveTexts, IReadOnlyList<string> constraintTexts, int dimension)
    {
        var (counter, usesDimension) = (new IndexWalk(dimension), false);
        foreach (var (number, text) in objectiveTexts.Concat(constraintTexts).Index())
        {
            var isObjective = number < objectiveTexts.Count;
            var whole = new Place(isObjective ? $"objectives[{number}]" : $"constraints[{number - objectiveTexts.Count}]", 0, text.Length);
            var parser = new FormulaParser(whole.Formula, text, dimension);
            if (isObjective)
            {
                objectives.Add(parser.Objective());
                counter.Count(objectives[^1], whole);
            }
            else
            {
                foreach (var relation in parser.Constraint())
                {
                    relations.Add(relation);
                    counter.Count(Loop.SumOver(relation.Loops, Excess(relation, 0)), whole);
                }
            }

            usesDimension |= parser.UsesDimension;
        }

        return usesDimension;
    }

    private bool TakeAsBound(Relation relation, IndexWalk walk)
    {
        var (variable, limit) = relation.Low is Variable low ? (low, relation.High) : (relation.High as Variable, relation.Low);
        if (variable is null || limit.ReadsVariables || relation.IsEquality)
        {
            return false;
        }

        walk.Each(relation.Loops, () =>
        {
            var (index, value) = (walk.IndexOf(variable), walk.ValueOf(limit));
            var range = statedBounds.GetValueOrDefault(index, (Low: double.NegativeInfinity, High: double.PositiveInfinity));
            range = relation.Low is Variable ? (range.Low, Math.Min(range.High, value)) : (Math.Max(range.Low, value), range.High);
            statedBounds[index] = range.Low <= range.High && double.IsFinite(value) ? range : throw variable.Place.Refuse($"The bounds leave no value for x[{index}].");
        });
        return true;
    }

    private (Decomposition Parts, Node[] Outer) Decompose(List<(Node, IReadOnlyList<Loop>)> violations, bool opensFunctions)
    {
        var parts = new Decomposition(opensFunctions);
        return (parts, [.. objectives.Select(parts.Open), parts.OpenViolations(violations)]);
    }
}
