using System.Text.Json;

namespace Wayfare.Contracts;

/// <summary>An event as the HTTP stream and a booking's history give it.</summary>
/// <param name="Name">The exchange's name without its prefix, such as <c>booking-confirmed</c>.</param>
/// <param name="Cursor">In the stream: pass it as <c>Last-Event-ID</c> to go on after this event.</param>
/// <param name="Service"><c>seats</c>, <c>dispatch</c> or <c>tours</c>.</param>
/// <param name="MessageId">The same as on the broker, and the same in every repeat.</param>
/// <param name="CorrelationId">The correlation id of the request that caused it, if that had one.</param>
/// <param name="OccurredAt">When it happened.</param>
/// <param name="Message">The event's body, such as a <see cref="BookingEvent"/>.</param>
public sealed record PublishedEvent(
    string Name,
    string Service,
    Guid MessageId,
    string? CorrelationId,
    DateTimeOffset OccurredAt,
    JsonElement Message,
    string? Cursor
);

/// <summary>A message in a service's error queue.</summary>
/// <param name="Body">Lists give its first 200 characters.</param>
/// <param name="Id">Its id in the error queue.</param>
/// <param name="Service">The service that could not handle it.</param>
/// <param name="Name">The command's or event's name, such as <c>book-seats</c>.</param>
/// <param name="MessageId">The sender's id for it, if it had one.</param>
/// <param name="CorrelationId">The sender's correlation id, if it had one.</param>
/// <param name="Reason">Why it failed.</param>
/// <param name="FailedAt">When it failed.</param>
public sealed record StuckMessage(
    string Id,
    string Service,
    string Name,
    string? MessageId,
    string? CorrelationId,
    string Reason,
    DateTimeOffset FailedAt,
    string Body
);

/// <summary>How far behind the system is.</summary>
/// <param name="Broker"><c>up</c>, <c>down</c>, or <c>none</c> when events pass in-process.</param>
/// <param name="Services">One entry for each service that has ever started.</param>
public sealed record SystemStatus(string Broker, IReadOnlyList<ServiceStatus> Services);

/// <summary>How far behind one service is.</summary>
/// <param name="OutboxLag">Events that are stored and not yet sent.</param>
/// <param name="OutboxLagSeconds">The age of the oldest of them.</param>
/// <param name="QueueDepth">Messages that wait for it at the broker; null if that is not known.</param>
/// <param name="Name"><c>seats</c>, <c>dispatch</c> or <c>tours</c>.</param>
/// <param name="TimersDue">Timers whose time has come and that have not yet finished.</param>
/// <param name="FailedMessages">The messages in its error queue.</param>
public sealed record ServiceStatus(
    string Name,
    long OutboxLag,
    double OutboxLagSeconds,
    long? QueueDepth,
    long TimersDue,
    long FailedMessages
);
