using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;

namespace Wayfare.Seats.Domain;

/// <summary>The rules for a journey's segments, each by itself.</summary>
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

    public static Refusal? WhyNotOnSale(IEnumerable<RunSegment> segments, DateTimeOffset now)
    {
        foreach (var segment in segments)
        {
            if (segment.Run.Definition.Status != RunStatus.OnSale)
                return RunNotOnSale.Of(segment.Run.Definition);

            if (segment.Disruption is not null)
                return RunNotOnSale.Skips(segment.Run.Id, segment.From.AllowsBoarding ? segment.To : segment.From);

            if (segment.From.ExpectedDeparture < now)
                return RunNotOnSale.Departed(segment.Run.Id, segment.From);
        }

        return null;
    }
}
