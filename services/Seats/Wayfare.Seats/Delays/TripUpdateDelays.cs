using TransitRealtime;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;
using static TransitRealtime.TripUpdate.Types;

namespace Wayfare.Seats.Delays;

/// <summary>
/// Turns a GTFS-Realtime trip update into each call's delay. As the format has it, a stop's delay holds until the next
/// stop with an update.
/// </summary>
internal static class TripUpdateDelays
{
    /// <returns>
    /// Each call's delay, with null for the calls before the first update, which keep theirs.
    /// Null if the update names an unknown stop, or a delay out of range.
    /// </returns>
    public static int?[]? MinutesOf(TripUpdate update, FeedTrip trip, RunDefinition run)
    {
        var seconds = new double?[trip.Calls.Length];
        if (update.HasDelay)
            Array.Fill(seconds, update.Delay);

        var nextCall = 0;
        foreach (var stop in update.StopTimeUpdate)
        {
            var call = FindCall(stop, trip, nextCall);
            if (call < 0)
                return null;

            nextCall = call + 1;
            var departureDelay = SecondsLate(stop.Departure, run.Calls[call].Departure);
            var arrivalDelay = SecondsLate(stop.Arrival, run.Calls[call].Arrival) ?? departureDelay;
            if (stop.ScheduleRelationship == StopTimeUpdate.Types.ScheduleRelationship.NoData)
                arrivalDelay = 0;

            if (arrivalDelay is null)
                continue;

            seconds[call] = arrivalDelay;
            seconds.AsSpan(nextCall).Fill(departureDelay ?? arrivalDelay);
        }

        if (Array.Exists(seconds, late => late is < -SeatsLimits.EarlyMinutes * 60 or > SeatsLimits.DelayMinutes * 60))
            return null;

        return Array.ConvertAll(seconds, ToMinutes);
    }

    private static int FindCall(StopTimeUpdate stop, FeedTrip trip, int firstCandidate)
    {
        if (stop.HasStopSequence)
            return Array.FindIndex(trip.Calls, call => call.Sequence == stop.StopSequence);

        var stopId = stop.StopId.ToStringUtf8();
        return Array.FindIndex(trip.Calls, firstCandidate, call => call.Stop.Id == stopId);
    }

    private static double? SecondsLate(StopTimeEvent? predicted, DateTimeOffset planned)
    {
        if (predicted is { Time: not 0 })
            return (double)predicted.Time - planned.ToUnixTimeSeconds();

        return predicted is { HasDelay: true } ? predicted.Delay : null;
    }

    private static int? ToMinutes(double? seconds) =>
        seconds is { } known ? (int)Math.Round(known / 60, MidpointRounding.AwayFromZero) : null;
}
