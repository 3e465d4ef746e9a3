using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.ServiceDefaults;

/// <summary>Authenticates requests under <c>/v1</c> by the key in <c>Authorization: Bearer KEY</c>.</summary>
internal sealed class ApiKeyAuthenticationHandler(
    ApiKeyStore keys,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    private const string Prefix = "Bearer ";

    public static string? SecretOf(HttpContext http)
    {
        string? header = http.Request.Headers.Authorization;
        return header?.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) == true
            ? header[Prefix.Length..].Trim()
            : null;
    }

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // Health probes and pages must not depend on the keys' database.
        if (!ApiAccess.IsApiRequest(Context) || SecretOf(Context) is not { } secret)
            return AuthenticateResult.NoResult();

        return await keys.FindAsync(secret) is { } identity
            ? AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), Scheme.Name))
            : AuthenticateResult.Fail("The key is unknown or revoked.");
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        var detail = SecretOf(Context) is null
            ? "Send a key in the header \"Authorization: Bearer KEY\"."
            : "This key is unknown or revoked.";
        return Context.WriteProblemAsync(Problem.Of(new Refusal(RefusalKind.Unauthenticated, "unauthorized", detail)));
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties)
    {
        var role = Caller.Of(Context).Role.ToString().ToLowerInvariant();
        return Context.WriteProblemAsync(Problem.Of(Refusal.Forbidden($"A {role}'s key may not use this route.")));
    }
}
