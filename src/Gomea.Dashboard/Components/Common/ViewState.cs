using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.WebUtilities;

namespace Gomea.Dashboard.Components.Common;

/// <summary>What a page shows is kept in its address, so that a reload or a copied link shows the same.</summary>
internal sealed class ViewState(NavigationManager navigation)
{
    public string? this[string key] =>
        QueryHelpers.ParseQuery(new Uri(navigation.Uri).Query).TryGetValue(key, out var values) ? values[0] : null;

    public int? Number(string key) => int.TryParse(this[key], CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Changes the address without adding to the browser's history. Null or empty text removes a key.</summary>
    public void Set(string key, object? value) => Set((key, value));

    public void Set(params (string Key, object? Value)[] changes)
    {
        var parameters = changes.ToDictionary(change => change.Key, change => change.Value is "" ? null : change.Value);
        navigation.NavigateTo(navigation.GetUriWithQueryParameters(parameters), replace: true);
    }
}
