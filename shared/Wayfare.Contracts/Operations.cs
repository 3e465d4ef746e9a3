using System.Text.Json;

namespace Wayfare.Contracts;

/// <summary>An event as the HTTP stream and a booking's history give it.</summary>
/// <param name="Name">The exchange's name without its prefix, such as <c>booking-confirmed</c>.</param>
/// <param name="Cursor">In the stream: pass it as <c>Last-Event-ID</c> to go on after this event.</param>
public sealed record PublishedEvent(string Name, string Service, Guid MessageId, string? CorrelationId, DateTimeOffset OccurredAt, JsonElement Message, string? Cursor);

/// <summary>A message in a service's error queue.</summary>
/// <param name="Body">Lists give its first 200 characters.</param>
public sealed record StuckMessage(string Id, string Service, string Name, string? MessageId, string? CorrelationId, string Reason, DateTimeOffset FailedAt, string Body);

/// <param name="Broker"><c>up</c>, <c>down</c>, or <c>none</c> when events pass in-process.</param>
public sealed record SystemStatus(string Broker, IReadOnlyList<ServiceStatus> Services);

/// <param name="OutboxLag">Events that are stored and not yet sent.</param>
/// <param name="OutboxLagSeconds">The age of the oldest of them.</param>
/// <param name="QueueDepth">Messages that wait for it at the broker; null if that is not known.</param>
public sealed record ServiceStatus(string Name, long OutboxLag, double OutboxLagSeconds, long? QueueDepth, long TimersDue, long FailedMessages);
