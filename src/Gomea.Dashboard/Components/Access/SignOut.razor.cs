using System.Security.Claims;
using Gomea.Dashboard.Access;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;

namespace Gomea.Dashboard.Components.Access;

/// <summary>The way out for whoever is signed in. It also takes the page to the sign-in form when the session ends elsewhere.</summary>
public sealed partial class SignOut(AuthenticationStateProvider authentication, NavigationManager navigation, TimeProvider time) : IDisposable
{
    private readonly PeriodicTimer timer = new(Sessions.CheckInterval, time);
    private string? name;

    [Inject]
    private Sessions Sessions { get; set; } = null!;

    public void Dispose() => timer.Dispose();

    protected override async Task OnInitializedAsync()
    {
        var user = (await authentication.GetAuthenticationStateAsync()).User;
        if (Sessions.IsBrowser(user))
        {
            name = user.Identity?.Name;
            _ = LeaveWhenEndedAsync(user);
        }
    }

    private async Task LeaveWhenEndedAsync(ClaimsPrincipal user)
    {
        while (await timer.WaitForNextTickAsync())
        {
            if (!Sessions.IsValid(user))
            {
                navigation.NavigateTo(navigation.Uri, forceLoad: true, replace: true);
                return;
            }
        }
    }
}
