using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Authenticates requests under <c>/v1</c> by the key in <c>Authorization: Bearer KEY</c>. It does without the
/// framework's base class, which looks up options and a logger for each request.
/// </summary>
internal sealed class ApiKeyAuthenticationHandler(ApiKeyStore keys) : IAuthenticationHandler
{
    private const string Prefix = "Bearer ";

    private HttpContext? context;

    private HttpContext Context => context ?? throw new InvalidOperationException("The handler has no request yet.");

    public static string? SecretOf(HttpContext http)
    {
        string? header = http.Request.Headers.Authorization;
        return header?.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) == true
            ? header[Prefix.Length..].Trim()
            : null;
    }

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        this.context = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        // Health probes and pages must not depend on the keys' database.
        if (!ApiAccess.IsApiRequest(Context) || SecretOf(Context) is not { } secret)
            return AuthenticateResult.NoResult();

        return await keys.FindAsync(secret) is { } identity
            ? AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), CallerIdentity.Scheme))
            : AuthenticateResult.Fail("The key is unknown or revoked.");
    }

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        Context.Response.Headers.WWWAuthenticate = "Bearer";
        var detail = SecretOf(Context) is null
            ? "Send a key in the header \"Authorization: Bearer KEY\"."
            : "This key is unknown or revoked.";
        return Context.WriteProblemAsync(Problem.Of(new Refusal(RefusalKind.Unauthenticated, "unauthorized", detail)));
    }

    public Task ForbidAsync(AuthenticationProperties? properties)
    {
        var role = Caller.Of(Context).Role.ToString().ToLowerInvariant();
        return Context.WriteProblemAsync(Problem.Of(Refusal.Forbidden($"A {role}'s key may not use this route.")));
    }
}
