namespace Wayfare.Seats.Gtfs;

/// <summary>Finds the trips that are one train: they have one number, and share a leg at the same times.</summary>
internal sealed class TripOverlaps(IEnumerable<FeedTrip> trips)
{
    private readonly ILookup<(string Number, string Station, int Seconds), FeedTrip> byDeparture = (
        from trip in trips
        where trip is { Number: not null, Starts: null }
        from call in trip.Calls.SkipLast(1)
        select (Trip: trip, Key: (trip.Number!, call.Stop.Station, call.DepartureSeconds))
    ).ToLookup(entry => entry.Key, entry => entry.Trip);

    public IReadOnlyList<FeedTrip> TrainOf(FeedTrip first, DateOnly day)
    {
        List<FeedTrip> train = [first];
        if (first is not { Number: { } number, Starts: null })
            return train;

        HashSet<string> found = [first.Id];

        for (var next = 0; next < train.Count; next++)
        {
            var trip = train[next];
            for (var i = 0; i < trip.Calls.Length - 1; i++)
            {
                var call = trip.Calls[i];

                foreach (var other in byDeparture[(number, call.Stop.Station, call.DepartureSeconds)])
                {
                    if (!found.Contains(other.Id) && other.Days.Includes(day) && ShareLaterArrival(trip, i, other))
                    {
                        found.Add(other.Id);
                        train.Add(other);
                    }
                }
            }
        }

        train.Sort((one, other) => string.CompareOrdinal(one.Id, other.Id));
        return train;
    }

    private static bool ShareLaterArrival(FeedTrip trip, int departure, FeedTrip other) =>
        trip
            .Calls.Skip(departure + 1)
            .Any(call =>
                other
                    .Calls.Skip(1)
                    .Any(twin => twin.ArrivalSeconds == call.ArrivalSeconds && twin.Stop.Station == call.Stop.Station)
            );
}
