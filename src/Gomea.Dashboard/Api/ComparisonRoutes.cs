using Gomea.Analysis.Comparing;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Files;
using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Api;

/// <summary>A comparison's files. The query is that of the comparison's page.</summary>
internal static class ComparisonRoutes
{
    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("/iohprofiler.zip", (string? experiments, string? runs, HttpRequest request, ComparisonService comparisons) =>
            AnswerAsync("iohprofiler.zip", Links.ReadSelection(experiments, runs), request, comparisons, ComparisonFiles.WriteIohZip)).WithSummary("The compared runs as IOHprofiler folders.");
        routes.MapGet("/{table}.{format}", (string table, string format, string? experiments, string? runs, HttpRequest request, ComparisonService comparisons) =>
        {
            var kind = KnownNames.ChoiceOf<TableFormat>("format", format);
            return AnswerAsync(
                $"comparison-{table}.{format}", Links.ReadSelection(experiments, runs), request, comparisons, (comparison, stream) => ComparisonFiles.Write(ComparisonFiles.Tables(comparison, table), kind, stream));
        }).WithSummary("A table of a comparison as csv, xlsx or tex.");
    }

    private static async Task<IResult> AnswerAsync(string name, RunSelection selection, HttpRequest request, ComparisonService comparisons, Action<Comparison, Stream> write)
    {
        InputErrors errors = new();
        var options = ComparisonQuery.Read(key => request.Query[key].FirstOrDefault(), errors);
        errors.ThrowIfAny();
        var selected = await comparisons.ReadAsync(selection, null, request.HttpContext.RequestAborted);
        var comparison = selected.Runs.Count > 0 ? new Comparison(selected.Runs, options) : throw ApiHosting.NotFound("ended run among the given 'experiments' and 'runs'");
        ComparisonQuery.CheckNames(comparison, errors);
        errors.ThrowIfAny();
        return (await Download.CreateAsync(name, stream => Task.Run(() => write(comparison, stream)))).ToFile();
    }
}
