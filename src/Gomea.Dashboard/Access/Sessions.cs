using System.Security.Claims;

namespace Gomea.Dashboard.Access;

/// <summary>Who is let in, and for how long. A browser's session is an empty file, so that signing out also ends copies of its cookie.</summary>
internal sealed class Sessions(AccessFolder folder, Tokens tokens, TimeProvider time)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    /// <summary>How often open connections are held to <see cref="IsValid"/>.</summary>
    public static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    private const string Part = "sessions";

    public static string? TokenHashOf(ClaimsPrincipal user) => user.FindFirstValue(ClaimTypes.NameIdentifier);

    public static bool IsBrowser(ClaimsPrincipal user) => SessionOf(user) is not null;

    /// <summary>Null if the token is not one of ours.</summary>
    public ClaimsIdentity? Identify(string token, string scheme) => AccessFolder.Hash(token.Trim()) is var hash && tokens.Find(hash) is { } entry
        ? new ClaimsIdentity([new Claim(ClaimTypes.NameIdentifier, hash), new Claim(ClaimTypes.Name, entry.Name)], scheme)
        : null;

    public ClaimsPrincipal Begin(ClaimsIdentity identity)
    {
        foreach (var expired in folder.Create(Part).GetFiles().Where(file => !IsCurrent(file.FullName)))
        {
            expired.Delete();
        }

        var session = AccessFolder.NewSecret();
        File.WriteAllBytes(folder.PathOf(Part, session), []);
        identity.AddClaim(new Claim(ClaimTypes.Sid, session));
        return new ClaimsPrincipal(identity);
    }

    public void End(ClaimsPrincipal user)
    {
        if (SessionOf(user) is { } session)
        {
            File.Delete(folder.PathOf(Part, session));
        }
    }

    /// <summary>False once the token is revoked, or the session has ended.</summary>
    public bool IsValid(ClaimsPrincipal user) =>
        TokenHashOf(user) is { } hash && tokens.Holds(hash) && (SessionOf(user) is not { } session || IsCurrent(folder.PathOf(Part, session)));

    /// <summary>Cuts off a socket, or a long transfer, whose user is no longer let in.</summary>
    public async Task WatchAsync(HttpContext context, RequestDelegate next)
    {
        // A page gets the time to show the sign-in form by itself.
        const int ChecksOfGrace = 2;
        var (user, failures) = (context.User, 0);
        await using var timer = TokenHashOf(user) is null ? null : time.CreateTimer(Check, null, CheckInterval, CheckInterval);
        await next(context);

        void Check(object? state)
        {
            if (!IsValid(user) && Interlocked.Increment(ref failures) > ChecksOfGrace)
            {
                context.Abort();
            }
        }
    }

    private static string? SessionOf(ClaimsPrincipal user) => user.FindFirstValue(ClaimTypes.Sid);

    private bool IsCurrent(string path) => new FileInfo(path) is { Exists: true } file && time.GetUtcNow() - file.LastWriteTimeUtc < Lifetime;
}
