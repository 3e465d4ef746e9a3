using Microsoft.AspNetCore.Http;

namespace Wayfare.Hosting;

public enum Role
{
    Operator,
    Seller,
    Driver,
}

/// <summary>Who is asking. It can be a route handler's parameter.</summary>
/// <param name="Owner">The key's id, which is stored as the owner of what it makes.</param>
/// <param name="Fleet">With <paramref name="Vehicle"/>, the one vehicle that a driver's key acts for.</param>
public sealed record Caller(string Owner, Role Role, string? Fleet = null, string? Vehicle = null)
{
    public static Caller System { get; } = new("system", Role.Operator);

    /// <summary>Whoever may publish to the broker, unless the command names an owner.</summary>
    public static Caller Broker { get; } = new("broker", Role.Operator);

    public bool IsOperator => Role == Role.Operator;

    public bool Sees(string owner) => IsOperator || Owner == owner;

    public bool Drives(string fleet, string? vehicle) =>
        Role == Role.Driver && vehicle is not null && Fleet == fleet && Vehicle == vehicle;

    /// <summary>The caller that authentication found for a request.</summary>
    public static Caller Of(HttpContext http) =>
        (http.User.Identity as CallerIdentity)?.Caller
        ?? throw new InvalidOperationException("Only routes under /v1 have a caller.");

    public static ValueTask<Caller?> BindAsync(HttpContext http) => ValueTask.FromResult<Caller?>(Of(http));
}
