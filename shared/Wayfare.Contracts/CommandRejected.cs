namespace Wayfare.Contracts;

/// <summary>A command that came through the broker was refused. It carries the command's correlation id.</summary>
public sealed record CommandRejected : IEvent
{
    /// <summary>The command's name in kebab case, such as <c>book-seats</c>.</summary>
    public required string Command { get; init; }

    /// <summary>The command's message id.</summary>
    public required string MessageId { get; init; }

    /// <summary>The command's correlation id.</summary>
    public string? CorrelationId { get; init; }

    /// <summary>The key that the command acted for, or <c>broker</c>.</summary>
    public required string Owner { get; init; }

    /// <summary>The stable code that HTTP would have answered with.</summary>
    public required string Code { get; init; }

    /// <summary>The status that HTTP would have answered with.</summary>
    public required int Status { get; init; }

    /// <summary>A sentence for people.</summary>
    public required string Detail { get; init; }

    /// <summary>Always 1.</summary>
    public long Version { get; init; } = 1;

    /// <summary>When it happened.</summary>
    public required DateTimeOffset OccurredAt { get; init; }

    /// <inheritdoc/>
    public EventSubject Subject() => new(MessageId, Owner);
}
