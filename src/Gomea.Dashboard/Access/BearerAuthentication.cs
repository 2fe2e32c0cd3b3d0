using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace Gomea.Dashboard.Access;

/// <summary>Lets in a program that sends <c>Authorization: Bearer TOKEN</c>.</summary>
internal sealed class BearerAuthentication(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, Sessions sessions)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Bearer";

    public static string? TokenIn(HttpRequest request) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith($"{Name} ", StringComparison.OrdinalIgnoreCase) ? header[Name.Length..] : null;

    protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(
        TokenIn(Request) is { } token && sessions.Identify(token, Name) is { } identity
            ? AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), Name))
            : AuthenticateResult.NoResult());

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        var hasToken = TokenIn(Request) is not null;
        Response.Headers.WWWAuthenticate = hasToken ? $"{Name} error=\"invalid_token\"" : Name;
        var cause = hasToken ? "The token is unknown or has been revoked." : "Sign in, or send a token as 'Authorization: Bearer TOKEN'. The server's owner makes one with 'gomea token add NAME'.";
        return Results.Problem(cause, statusCode: StatusCodes.Status401Unauthorized).ExecuteAsync(Context);
    }
}
