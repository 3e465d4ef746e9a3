using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Storage;

/// <summary>The JSON in <c>timetables.names</c>.</summary>
internal sealed record StoredRunNames(
    Dictionary<string, string> RunIds,
    IReadOnlyList<StoredDoubt> Doubts,
    Dictionary<string, string> Merges
)
{
    public static StoredRunNames From(RunNames names) =>
        new(
            names.RunIds.ToDictionary(entry => entry.Key.ToString(), entry => entry.Value),
            [.. names.Doubts.Select(doubt => new StoredDoubt(doubt.RunId, doubt.OtherRunId))],
            names.Merges.ToDictionary()
        );

    public RunNames ToNames() =>
        new(
            RunIds.ToDictionary(entry => TripRunId.Parse(entry.Key)!, entry => entry.Value),
            [.. Doubts.Select(doubt => new Doubt(doubt.RunId, doubt.OtherRunId))],
            Merges
        );
}

internal sealed record StoredDoubt(string RunId, string OtherRunId);
