namespace Wayfare.Contracts;

/// <summary>A command that came through the broker was refused. It carries the command's correlation id.</summary>
public sealed record CommandRejected : IEvent
{
    /// <summary>The command's name in kebab case, such as <c>book-seats</c>.</summary>
    public required string Command { get; init; }

    /// <summary>The command's message id.</summary>
    public required string MessageId { get; init; }

    public string? CorrelationId { get; init; }

    public required string Owner { get; init; }

    /// <summary>The stable code that HTTP would have answered with.</summary>
    public required string Code { get; init; }

    /// <summary>The status that HTTP would have answered with.</summary>
    public required int Status { get; init; }

    public required string Detail { get; init; }

    public long Version { get; init; } = 1;

    public required DateTimeOffset OccurredAt { get; init; }

    public EventSubject Subject() => new(MessageId, Owner);
}
