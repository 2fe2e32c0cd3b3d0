using Gomea.Experiments.Comparing;

namespace Gomea.Dashboard.Components.Common;

/// <summary>The addresses of pages and downloads.</summary>
internal static class Links
{
    public static string Run(long id) => $"runs/{id}";

    public static string Experiment(long? id) => $"experiments/{id}";

    public static string Clone(long? experimentId) => $"new?clone={experimentId}";

    public static string CompareRuns(IEnumerable<long> runIds) => $"compare?runs={WriteIds(runIds)}";

    public static string CompareExperiments(IEnumerable<long> ids) => $"compare?experiments={WriteIds(ids)}";

    public static string ChangeSelection(RunSelection selection) =>
        selection.Runs.Count > 0 ? $"history?picked={WriteIds(selection.Runs)}" : $"compare?chosen={WriteIds(selection.Experiments)}";

    public static string ExperimentBundle(long id) => $"api/experiments/{id}/bundle";

    public static string ExperimentFile(long id) => $"api/experiments/{id}/file";

    public static string ExperimentExport(long id) => $"api/experiments/{id}/export";

    public static string RunsExport(IEnumerable<long> runIds) => $"api/runs/export?{string.Join('&', runIds.Select(id => $"ids={id}"))}";

    public static string RunFile(long runId, string name) => $"api/runs/{runId}/files/{name}";

    public static string SolutionExport(long runId, int row, string kind) => $"api/runs/{runId}/solutions/{row}/{Uri.EscapeDataString(kind)}";

    public static string WriteSelection(RunSelection selection) => $"experiments={WriteIds(selection.Experiments)}&runs={WriteIds(selection.Runs)}";

    public static RunSelection ReadSelection(string? experiments, string? runs) => new(ReadIds(experiments), ReadIds(runs));

    public static string WriteIds(IEnumerable<long> ids) => string.Join('-', ids);

    public static IReadOnlyList<long> ReadIds(string? text) =>
        [.. (text ?? "").Split('-', ',').Select(part => long.TryParse(part, out var id) ? id : 0).Where(id => id > 0).Distinct()];
}
