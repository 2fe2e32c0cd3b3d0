using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>Which part of a list is shown, as the address has it.</summary>
/// <param name="Sort">A column's key, or null for the list's own order.</param>
/// <param name="Page">Counted from 1.</param>
public sealed record ListState(string? Search, RunStatus? Status, string? Problem, string? Algorithm, string? Sort, bool Descending, int Page)
{
    internal const int PageSize = 25;

    internal bool IsFiltered => (Search ?? Problem ?? Algorithm) is not null || Status is not null;

    internal int Skip => (Page - 1) * PageSize;

    internal IReadOnlyList<RunStatus> Statuses => Status is { } status ? [status] : [];

    internal static int PageCount(int total) => Math.Max(1, (total + PageSize - 1) / PageSize);

    internal static ListState Read(ViewState view) => new(
        view["search"],
        Parse<RunStatus>(view["status"]),
        view["problem"],
        view["algorithm"],
        view["sort"],
        view["order"] == "down",
        Math.Clamp(view.Number("page") ?? 1, 1, int.MaxValue / PageSize));

    internal static T? Parse<T>(string? name)
        where T : struct, Enum => Enum.TryParse<T>(name, ignoreCase: true, out var value) && Enum.IsDefined(value) ? value : null;

    internal static string Key(Enum value) => value.ToString().ToLowerInvariant();

    internal void Write(ViewState view) => view.Set(
        ("search", Search),
        ("status", Status is { } status ? Key(status) : null),
        ("problem", Problem),
        ("algorithm", Algorithm),
        ("sort", Sort),
        ("order", Descending ? "down" : null),
        ("page", Page > 1 ? Page : null));

    internal ListState SortedBy(string key) => this with { Sort = key, Descending = Sort == key && !Descending, Page = 1 };

    internal ListState Unfiltered() => this with { Search = null, Status = null, Problem = null, Algorithm = null, Page = 1 };
}
