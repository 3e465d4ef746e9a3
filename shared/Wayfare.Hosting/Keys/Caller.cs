using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Wayfare.Hosting;

public enum Role { Operator, Seller, Driver }

/// <summary>Who is asking. It can be a route parameter.</summary>
/// <param name="Owner">The key's id, which is stored as the owner of what it makes.</param>
/// <param name="Fleet">With <paramref name="Vehicle"/>, the one vehicle that a driver's key acts for.</param>
public sealed record Caller(string Owner, Role Role, string? Fleet = null, string? Vehicle = null) : IBindableFromHttpContext<Caller>
{
    public static Caller System { get; } = new("system", Role.Operator);

    /// <summary>Whoever may publish to the broker, unless the command names an owner.</summary>
    public static Caller Broker { get; } = new("broker", Role.Operator);

    public bool IsOperator => Role == Role.Operator;

    public bool Sees(string owner) => IsOperator || Owner == owner;

    public bool Drives(string fleet, string? vehicle) => Role == Role.Driver && vehicle is not null && Fleet == fleet && Vehicle == vehicle;

    public static Caller Of(HttpContext http) => http.Features.Get<Caller>() ?? throw new InvalidOperationException("Only routes under /v1 have a caller.");

    static ValueTask<Caller?> IBindableFromHttpContext<Caller>.BindAsync(HttpContext context, ParameterInfo parameter) => ValueTask.FromResult<Caller?>(Of(context));
}

/// <summary>The roles that a route admits besides the operator.</summary>
public sealed record AllowedRoles(IReadOnlyList<Role> Roles);

public static class RouteAccess
{
    /// <summary>Opens a route to more roles. Without it, a route is for operators alone.</summary>
    public static TBuilder Allow<TBuilder>(this TBuilder route, params Role[] roles)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new AllowedRoles(roles));
}
