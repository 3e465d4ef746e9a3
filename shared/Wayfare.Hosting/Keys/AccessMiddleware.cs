using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Wayfare.Hosting;

/// <summary>Guards everything under <c>/v1</c>: a key, its role, its rate, and a bound on requests in flight.</summary>
internal sealed class AccessMiddleware(RequestDelegate next, Keys keys, Traffic traffic, TimeProvider clock)
{
    public static string? SecretOf(HttpContext http) =>
        (string?)http.Request.Headers.Authorization is { } header && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase) ? header["Bearer ".Length..].Trim() : null;

    public async Task InvokeAsync(HttpContext http)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        if (!http.Request.Path.StartsWithSegments("/v1", StringComparison.OrdinalIgnoreCase))
        {
            await next(http);
            return;
        }

        if (await AdmitAsync(http) is { } refusal)
        {
            await refusal.ExecuteAsync(http);
            return;
        }

        using var slot = traffic.Enter(http);
        await (slot.IsAdmitted ? next(http) : Problem.Overloaded.ExecuteAsync(http));
    }

    private async ValueTask<Answer?> AdmitAsync(HttpContext http)
    {
        var secret = SecretOf(http);
        if (secret is null || await keys.FindAsync(secret) is not { } key)
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
            return Problem.Of(401, "unauthorized", secret is null ? "Send a key in the header \"Authorization: Bearer KEY\"." : "This key is unknown or revoked.");
        }

        if (key.Allowance?.TryTake(clock.GetUtcNow()) == false)
            return Problem.Of(429, "rate-limited", $"This key may make {key.Allowance.RequestsPerSecond} requests a second.");
        var caller = key.Caller;
        if (!caller.IsOperator && http.GetEndpoint() is RouteEndpoint route && route.Metadata.GetMetadata<AllowedRoles>()?.Roles.Contains(caller.Role) != true)
            return Problem.Forbidden($"A {caller.Role.ToString().ToLowerInvariant()}'s key may not use this route.");
        http.Features.Set(caller);
        return null;
    }
}
