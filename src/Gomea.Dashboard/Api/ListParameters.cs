using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Mvc;

namespace Gomea.Dashboard.Api;

/// <summary>The query string of a list.</summary>
internal sealed record ListParameters(
    [FromQuery(Name = "search")] string? Search,
    [FromQuery(Name = "status")] string[]? Status,
    [FromQuery(Name = "order")] string? Order,
    [FromQuery(Name = "descending")] bool Descending = true,
    [FromQuery(Name = "skip")] int Skip = 0,
    [FromQuery(Name = "take")] int Take = 25)
{
    public TOrder OrderAs<TOrder>()
        where TOrder : struct, Enum => Order is null ? default : KnownNames.ChoiceOf<TOrder>("order", Order);

    public TQuery Fill<TQuery>(TQuery query)
        where TQuery : PageQuery => Skip < 0 || Take is < 0 or > PageQuery.MostItems
        ? throw new InputException($"'skip' is at least 0, and 'take' lies between 0 and {PageQuery.MostItems}.")
        : query with { Search = Search, Statuses = [.. (Status ?? []).Select(status => KnownNames.ChoiceOf<RunStatus>("status", status))], Descending = Descending, Skip = Skip, Take = Take };
}
