using System.Text.RegularExpressions;

namespace Gomea.Optimization.Formulas;

/// <summary>A formula's numbers, names and signs, one at a time. The signs of typeset mathematics count as their plain forms.</summary>
internal sealed partial class Tokens
{
    private readonly string name, text;

    public Tokens(string name, string text)
    {
        (this.name, this.text) = (name, text);
        Advance();
    }

    /// <summary>Empty at the end.</summary>
    public string Current { get; private set; } = "";

    public Place Place { get; private set; }

    public bool IsNumber => Current is [>= '0' and <= '9', ..] or ['.', _, ..];

    public bool IsName => Current is [var first, ..] && char.IsAsciiLetter(first);

    /// <summary>The current token for a message.</summary>
    public string Quoted => Current.Length == 0 ? "the end" : $"'{text.AsSpan(Place.Start, Math.Min(Place.Length, 30))}'";

    private int EndOfLast { get; set; }

    public void Advance()
    {
        EndOfLast = Place.Start + Place.Length;
        var token = Token().Match(text, EndOfLast).Groups[1];
        Place = new Place(name, token.Index, token.Length);
        Current = token.Value switch
        {
            "**" => "^",
            "−" or "–" => "-",
            "×" or "·" or "⋅" or "∗" => "*",
            "÷" => "/",
            "≤" => "<=",
            "≥" => ">=",
            "==" => "=",
            "π" => "pi",
            var plain => plain,
        };
    }

    public bool Take(string token)
    {
        var isThere = Current == token;
        if (isThere)
        {
            Advance();
        }

        return isThere;
    }

    /// <summary>The stretch from <paramref name="start"/> to the last token that was taken.</summary>
    public Place Since(Place start) => start with { Length = EndOfLast - start.Start };

    [GeneratedRegex(@"\G[\s\u200B\uFEFF]*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z][A-Za-z0-9_]*|\*\*|[<>=]=|[\uD800-\uDBFF][\uDC00-\uDFFF]|.|\z)")]
    private static partial Regex Token();
}
