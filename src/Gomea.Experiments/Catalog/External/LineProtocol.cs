using System.Globalization;
using System.Text;
using Gomea.Experiments.Catalog.Expensive;

namespace Gomea.Experiments.Catalog.External;

/// <summary>The program has broken the protocol, so nothing more that it says can be trusted.</summary>
internal sealed class ProtocolException(string message) : Exception(message);

/// <summary>The lines that go to an external program and come back. Each begins with the number of the request.</summary>
internal static class LineProtocol
{
    private const int MostQuoted = 200;

    public static byte[] Request(long number, double[] variables) =>
        Encoding.ASCII.GetBytes(FormattableString.Invariant($"{number} {string.Join(' ', variables.Select(value => value.ToString(CultureInfo.InvariantCulture)))}\n"));

    public static bool IsRemark(string line) => line.Length == 0 || line[0] == '#';

    public static Evaluation ReadAnswer(string line, long number, ExternalProgram program)
    {
        var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var count = program.Objectives.Count + (program.Constrained ? 1 : 0);
        if (Number(words[0]) != number)
        {
            throw new ProtocolException($"The program printed {Quote(line)}, which does not begin with the number of the request. Other lines must begin with '#'.");
        }

        if (words is [_, var verdict, .. var cause] && verdict.Equals("fail", StringComparison.OrdinalIgnoreCase))
        {
            return Evaluation.Failed(cause.Length == 0 ? "The program reported a failure." : $"The program reported {Quote(string.Join(' ', cause))}.");
        }

        var values = words.Skip(1).Select(word => Number(word) ?? throw new ProtocolException($"The program answered {Quote(word)}, which is not a number with a decimal point.")).ToArray();
        return values.Length != count ? throw new ProtocolException($"The program's answer has {values.Length} values after the number of the request, and must have {count}.")
            : !Array.TrueForAll(values, double.IsFinite) ? Evaluation.Failed("The program answered NaN or infinity.")
            : new Evaluation(values[..program.Objectives.Count], program.Constrained ? Math.Max(0, values[^1]) : 0);
    }

    /// <summary>A program's text, short and without control characters.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.EnumerateRunes().Take(MostQuoted).Select(letter => Rune.IsControl(letter) ? " " : letter.ToString()))}{(text.Length > MostQuoted ? "…" : "")}'";

    // As C, Python, R, MATLAB and Fortran print them.
    private static double? Number(string word) => word.TrimStart('+', '-').ToUpperInvariant() is "INF" or "NA" or "NAN" or "NAN(IND)" ? double.NaN
        : double.TryParse(word.Replace('D', 'E').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : null;
}
