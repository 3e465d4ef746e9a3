using Microsoft.AspNetCore.Builder;

namespace Wayfare.Hosting.Http;

/// <summary>The roles that a route admits besides the operator, for the OpenAPI document.</summary>
internal sealed record AllowedRoles(IReadOnlyList<Role> Roles);

public static class RouteAccess
{
    /// <summary>Opens a route to more roles. Without it, a route is for operators alone.</summary>
    public static TBuilder Allow<TBuilder>(this TBuilder route, params Role[] roles)
        where TBuilder : IEndpointConventionBuilder
    {
        var roleNames = roles.Prepend(Role.Operator).Select(role => role.ToString()).ToList();
        return route
            .RequireAuthorization(policy => policy.RequireRole(roleNames))
            .WithMetadata(new AllowedRoles(roles));
    }
}
