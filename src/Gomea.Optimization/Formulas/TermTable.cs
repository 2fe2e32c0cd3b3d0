namespace Gomea.Optimization.Formulas;

/// <summary>One subfunction: which code computes it, where its parameters begin, and the total to which it adds.</summary>
internal readonly record struct TermRow(int Shape, int Parameters, int Total);

/// <summary>The terms of formulas, written out as subfunctions.</summary>
internal sealed class TermTable
{
    public const int MostSubfunctions = 4_000_000;

    private const int MostParameters = 20_000_000;

    public TermTable(IEnumerable<Term> terms, IndexWalk walk)
    {
        OrderedDictionary<Node, int> shapes = [];
        List<int> starts = [0], items = [];
        List<double> parameters = [];
        List<TermRow> rows = [];
        HashSet<int> read = [];
        foreach (var term in terms)
        {
            OrderedDictionary<Node, int> columns = [];
            var shape = TermCompiler.Shape(term.Body, term.Loops.Count, columns);
            shapes.TryAdd(shape, shapes.Count, out var number);
            walk.Each(term.Loops, () =>
            {
                rows.Add(rows.Count < MostSubfunctions && parameters.Count < MostParameters
                    ? new TermRow(number, parameters.Count, term.Total)
                    : throw new InputException($"The formulas have more than {MostSubfunctions} subfunctions, or more than {MostParameters} indices and constants in them."));
                foreach (var (column, _) in columns)
                {
                    parameters.Add(walk.ValueOf(column));
                }

                // Clearing takes as long as the set has ever been large.
                read = read.Count > 64 ? [] : read;
                read.Clear();
                walk.Collect(term.Body, read);
                items.AddRange(read);
                items.Sort(starts[^1], read.Count, null);
                starts.Add(items.Count);
            });
        }

        (Subfunctions, Rows, Parameters, Shapes) = (new IndexSets([.. starts], [.. items]), [.. rows], [.. parameters], [.. shapes.Keys]);
    }

    /// <summary>The variables that each subfunction reads.</summary>
    public IndexSets Subfunctions { get; }

    public TermRow[] Rows { get; }

    public double[] Parameters { get; }

    public IReadOnlyList<Node> Shapes { get; }
}
