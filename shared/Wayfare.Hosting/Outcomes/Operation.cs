using System.Diagnostics;

namespace Wayfare.Hosting;

/// <summary>One request to a use case, whether it came over HTTP, through the broker or from a timer.</summary>
public sealed record Operation(Caller Caller)
{
    /// <summary>Null if a repeat may take effect again.</summary>
    public Idempotency? Idempotency { get; init; }

    public string? CorrelationId { get; init; }

    public string? TraceParent { get; init; } = Activity.Current?.Id;

    /// <summary>Something that the service does of its own accord.</summary>
    public static Operation Internal() => new(Caller.System);

    /// <summary>
    /// For side effects on what other callers own, whose events must not look like replies to this request.
    /// </summary>
    public Operation WithoutCorrelation() => this with { CorrelationId = null };
}
