using System.Globalization;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;
using Gomea.Optimization;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Results;

/// <summary>The files that can be made of one solution: its problem's own, and its variables.</summary>
internal static class SolutionExport
{
    private static readonly ExportKind Variables = new("variables", "Variables", ".csv");

    /// <summary>A row's number, or null for "suggested".</summary>
    public static int? ParseRow(string text) => text.Equals("suggested", StringComparison.OrdinalIgnoreCase) ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var row) ? row
        : throw new InputException($"Expected a solution's row, counted from 0, or 'suggested', not '{InputErrors.Excerpt(text)}'.");

    public static ExportKind Find(ProblemSetup setup, string name)
    {
        ExportKind[] kinds = [.. setup.Exports, Variables];
        string[] names = [.. kinds.Select(kind => kind.Name)];
        return KnownNames.Find(name, names) is { } known ? kinds.First(kind => kind.Name == known) : throw new InputException(KnownNames.Unknown("export", name, names));
    }

    public static void Write(ProblemSetup setup, ExportKind kind, StoredSolution solution, string path, WorkerTeam workers)
    {
        if (kind != Variables)
        {
            setup.Export(kind.Name, solution, path, workers);
            return;
        }

        using var file = File.Create(path);
        new RunTables([], solution.Front, Enumerable.Range(0, solution.Variables.Length).Select(setup.VariableName), [solution.Variables]).Write(RunTables.SolutionsFile, file);
    }
}
