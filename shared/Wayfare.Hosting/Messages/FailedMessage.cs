namespace Wayfare.Hosting;

/// <summary>A row of a service's error queue: a message that can never be handled as it is, and why.</summary>
public sealed record FailedMessage(
    string Id, string Queue, string Name, string? MessageId, string? CorrelationId, string? TraceParent, byte[] Body, string Reason, DateTimeOffset FailedAt);
