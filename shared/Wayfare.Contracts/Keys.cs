using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

[JsonConverter(typeof(KebabCaseConverter))]
public enum KeyRole { Operator, Seller, Driver }

/// <param name="Fleet">With <paramref name="Vehicle"/>, the vehicle that a driver's key acts for.</param>
/// <param name="RequestsPerSecond">The default is no limit for an operator, and 2,000 for the others.</param>
public sealed record CreateKey(KeyRole Role, string Name, string? Fleet = null, string? Vehicle = null, int? RequestsPerSecond = null);

/// <param name="Key">The secret. It is given only when the key is made or rotated.</param>
public sealed record ApiKey(string Id, string? Key, KeyRole Role, string Name, string? Fleet, string? Vehicle, int? RequestsPerSecond, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt);
