namespace Wayfare.Contracts;

/// <summary>Where Wayfare fetches a timetable's GTFS-Realtime trip updates.</summary>
/// <param name="Url">An <c>http</c> or <c>https</c> address. Redirects are not followed.</param>
[AcceptsFieldsOf(typeof(RealtimeFeedStatus))]
public sealed record RealtimeFeed(string Url)
{
    /// <summary>The pause between two fetches. The default is 30.</summary>
    public int? IntervalSeconds { get; init; }

    /// <summary>How long one fetch may take. The default is 10.</summary>
    public int? TimeoutSeconds { get; init; }

    /// <summary>Headers to send, such as the publisher's API key. They are never shown again.</summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }
}

/// <summary>A polled feed, and how its last fetch went.</summary>
/// <param name="Url">Its address.</param>
/// <param name="IntervalSeconds">The pause between two fetches.</param>
/// <param name="TimeoutSeconds">How long one fetch may take.</param>
/// <param name="PolledAt">When it was last fetched; null before the first time.</param>
/// <param name="AppliedAt">When a message from it was last applied.</param>
/// <param name="Error">Why the last fetch changed nothing; null if it went well.</param>
/// <param name="IgnoredUpdates">How many updates of the last applied message could not be used.</param>
public sealed record RealtimeFeedStatus(
    string Url,
    int IntervalSeconds,
    int TimeoutSeconds,
    DateTimeOffset? PolledAt,
    DateTimeOffset? AppliedAt,
    string? Error,
    int IgnoredUpdates
);

/// <summary>Overrules GTFS-Realtime for one run, or follows it again.</summary>
/// <param name="Ignore">True drops what the feed has said of the run, and ignores what it says from now on.</param>
public sealed record RunRealtime(bool Ignore);
