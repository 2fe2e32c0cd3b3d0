using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Routing;
using Microsoft.AspNetCore.WebUtilities;

namespace Gomea.Dashboard.Components.Common;

/// <summary>
/// What a page shows is kept in its address, so that a reload or a copied link shows the same. Components read it when
/// they are made, and write it as the user acts.
/// </summary>
internal sealed class ViewState : IDisposable
{
    private readonly NavigationManager navigation;
    private string path;
    private string written = "";

    /// <summary>The writes that the browser has yet to confirm. Until it has, the last one is the address.</summary>
    private int unconfirmed;

    public ViewState(NavigationManager navigation)
    {
        this.navigation = navigation;
        path = new Uri(navigation.Uri).AbsolutePath;
        navigation.LocationChanged += Follow;
    }

    /// <summary>A link or the Back button has led to another view of the same page, which must be made anew.</summary>
    public event Action? Replaced;

    private string Address => unconfirmed > 0 && new Uri(navigation.Uri).AbsolutePath == path ? written : navigation.Uri;

    public string? this[string key] => QueryHelpers.ParseQuery(new Uri(Address).Query).TryGetValue(key, out var values) ? values[0] : null;

    public int? Number(string key) => int.TryParse(this[key], CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Changes the address without adding to the browser's history. Null or empty text removes a key.</summary>
    public void Set(string key, object? value) => Set((key, value));

    public void Set(params (string Key, object? Value)[] changes)
    {
        var parameters = changes.ToDictionary(change => change.Key, change => change.Value is "" ? null : change.Value);
        written = navigation.GetUriWithQueryParameters(Address, parameters);
        unconfirmed++;
        navigation.NavigateTo(written, replace: true);
    }

    public void Dispose() => navigation.LocationChanged -= Follow;

    private void Follow(object? sender, LocationChangedEventArgs change)
    {
        var (before, wasWritten) = (path, unconfirmed > 0 && !change.IsNavigationIntercepted);
        path = new Uri(change.Location).AbsolutePath;
        unconfirmed = wasWritten && path == before ? unconfirmed - 1 : 0;
        if (!wasWritten && path == before)
        {
            Replaced?.Invoke();
        }
    }
}
