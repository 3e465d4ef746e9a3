using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

/// <summary>Joins the calls of the trips that are one train.</summary>
internal static class CallUnion
{
    public static List<Call> Of(IEnumerable<List<Call>> trips) =>
        trips.OrderByDescending(calls => calls.Count).Aggregate(Join);

    private static List<Call> Join(List<Call> train, List<Call> trip)
    {
        var positions = Alignment.Of(trip.Count, train.Count, (i, j) => SecondsApart(trip[i], train[j]));
        var shared = Enumerable.Range(0, trip.Count).Where(i => positions[i] != Alignment.None).ToList();
        if (shared.Count == 0)
            return [.. train.Concat(trip).OrderBy(call => call.Departure)];

        var joined = new List<Call>();
        var nextOfTrain = 0;
        var nextOfTrip = 0;
        foreach (var i in shared)
        {
            var ownCalls = train[nextOfTrain..positions[i]];
            var otherCalls = trip[nextOfTrip..i];
            joined.AddRange(
                joined.Count == 0 ? AsPortions(ownCalls, otherCalls, sign: -1) : InTimeOrder(ownCalls, otherCalls)
            );
            joined.Add(Combine(train, positions[i], trip, i));
            nextOfTrain = positions[i] + 1;
            nextOfTrip = i + 1;
        }

        joined.AddRange(AsPortions(train[nextOfTrain..], trip[nextOfTrip..], sign: 1));
        return joined;
    }

    /// <summary>A train that comes back to a station hours later calls there twice.</summary>
    private static long? SecondsApart(Call first, Call second)
    {
        const int MaxSeconds = 2 * 3600;
        var seconds = (long)(first.Departure - second.Departure).Duration().TotalSeconds;
        return first.StationId == second.StationId && seconds <= MaxSeconds ? seconds : null;
    }

    /// <summary>A trip that begins or ends at a call says nothing of the train's arrival or departure there.</summary>
    private static Call Combine(List<Call> train, int position, List<Call> trip, int i)
    {
        var call = train[position];
        var other = trip[i];
        var arrival = position == 0 ? other.Arrival : call.Arrival;
        var departure = position == train.Count - 1 ? other.Departure : call.Departure;
        return call with
        {
            Arrival = arrival < departure ? arrival : departure,
            Departure = departure,
            NoLeaving = (call.NoLeaving || position == 0) && (other.NoLeaving || i == 0),
            NoBoarding = (call.NoBoarding || position == train.Count - 1) && (other.NoBoarding || i == trip.Count - 1),
        };
    }

    /// <summary>
    /// Where both go their own way before the first shared call or after the last, the train joins or splits.
    /// </summary>
    private static IEnumerable<Call> AsPortions(List<Call> own, List<Call> other, int sign)
    {
        if (own.Count == 0 || other.Count == 0)
            return own.Concat(other);

        var ownPortion = own.Max(call => Math.Abs(call.Portion)) + 1;
        return InTimeOrder(
            own.Select(call => call.Portion == 0 ? call with { Portion = sign * ownPortion } : call),
            other.Select(call => call with { Portion = sign * (ownPortion + 1) })
        );
    }

    private static IEnumerable<Call> InTimeOrder(IEnumerable<Call> own, IEnumerable<Call> other) =>
        own.Concat(other).OrderBy(call => call.Departure);
}
