namespace Wayfare.Messaging;

/// <summary>One row of a service's outbox. Positions rise in commit order, so a position is a safe cursor.</summary>
public sealed record OutboxMessage
{
    public long Position { get; init; }

    public required Guid MessageId { get; init; }

    public required string Name { get; init; }

    public required string SubjectId { get; init; }

    public string? BookingId { get; init; }

    public string? Owner { get; init; }

    public string? Vehicle { get; init; }

    public string? CorrelationId { get; init; }

    public string? TraceParent { get; init; }

    public required DateTimeOffset OccurredAt { get; init; }

    /// <summary>The event as UTF-8 JSON.</summary>
    public required byte[] Body { get; init; }
}
