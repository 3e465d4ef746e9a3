using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>What a key may do.</summary>
[JsonConverter(typeof(KebabCaseConverter))]
public enum KeyRole
{
    /// <summary>Everything.</summary>
    Operator,

    /// <summary>Books, orders and plans, and sees only its own.</summary>
    Seller,

    /// <summary>Acts for one vehicle.</summary>
    Driver,
}

/// <summary>Makes an API key.</summary>
/// <param name="Fleet">With <paramref name="Vehicle"/>, the vehicle that a driver's key acts for.</param>
/// <param name="RequestsPerSecond">The default is no limit for an operator, and 2,000 for the others.</param>
/// <param name="Role">What it may do.</param>
/// <param name="Name">For people, to tell keys apart.</param>
/// <param name="Vehicle">The vehicle that a driver's key acts for.</param>
[AcceptsFieldsOf(typeof(ApiKey))]
public sealed record CreateKey(
    KeyRole Role,
    string Name,
    string? Fleet = null,
    string? Vehicle = null,
    int? RequestsPerSecond = null
);

/// <summary>An API key.</summary>
/// <param name="Key">The secret. It is given only when the key is made or rotated.</param>
/// <param name="Id">Stands as the owner of what the key makes.</param>
/// <param name="Role">What it may do.</param>
/// <param name="Name">For people, to tell keys apart.</param>
/// <param name="Fleet">The fleet of that vehicle.</param>
/// <param name="Vehicle">The vehicle that a driver's key acts for.</param>
/// <param name="RequestsPerSecond">Null for no limit.</param>
/// <param name="CreatedAt">When it was made.</param>
/// <param name="RevokedAt">Null while it is valid.</param>
public sealed record ApiKey(
    string Id,
    string? Key,
    KeyRole Role,
    string Name,
    string? Fleet,
    string? Vehicle,
    int? RequestsPerSecond,
    DateTimeOffset CreatedAt,
    DateTimeOffset? RevokedAt
);
