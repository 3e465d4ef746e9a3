using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;

namespace Wayfare.Seats.Domain;

/// <summary>
/// The rules for a journey's segments: whether they are on sale, and whether the changes between them work.
/// </summary>
internal static class Itinerary
{
    public static void Validate(IReadOnlyList<Segment> segments)
    {
        Check.Count(segments, "segments", 1, SeatsLimits.Segments);
        for (var i = 0; i < segments.Count; i++)
        {
            var runId = segments[i].RunId;
            var isRepeated = segments.Take(i).Any(earlier => earlier.RunId == runId);
            if (runId.Length > SeatsLimits.RunIdLength || isRepeated)
                throw new BadInputException(
                    $"segments[{i}].runId",
                    "is too long, or names a run that an earlier segment rides. Book each stay on one train by itself."
                );
        }
    }

    /// <summary>Null if the journey can be sold, given seats.</summary>
    public static Refusal? WhyNotSellable(RunSegment[] segments, DateTimeOffset now) =>
        WhyNotOnSale(segments, now) ?? WhyNotConnected(segments);

    public static Refusal? WhyNotOnSale(IEnumerable<RunSegment> segments, DateTimeOffset now)
    {
        foreach (var segment in segments)
        {
            if (segment.Run.Definition.Status != RunStatus.OnSale)
                return RunNotOnSale.Cancelled(segment.Run.Id);

            if (segment.From.ExpectedDeparture < now)
                return RunNotOnSale.Departed(segment.Run.Id, segment.From);
        }

        return null;
    }

    public static Refusal? WhyNotConnected(RunSegment[] segments)
    {
        if (FirstMissedChange(segments) is not { } missed)
            return null;

        var change = segments[missed].To;
        return Refusal.Conflict(
            "connection-too-short",
            $"A change at {Quoted.Text(change.Station)} takes {change.TransferSeconds / 60.0:0.#} minutes, "
                + "and the next train leaves sooner than that after the arrival."
        );
    }

    /// <summary>The position of the first segment after which the change of trains fails, if any does.</summary>
    public static int? FirstMissedChange(RunSegment[] segments)
    {
        for (var i = 0; i < segments.Length - 1; i++)
        {
            var change = segments[i].To;
            if (change.ExpectedArrival.AddSeconds(change.TransferSeconds) > segments[i + 1].From.ExpectedDeparture)
                return i;
        }

        return null;
    }
}
