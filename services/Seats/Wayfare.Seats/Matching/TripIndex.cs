namespace Wayfare.Seats.Matching;

/// <summary>Finds the trips of one version that might be a given trip of the other.</summary>
internal sealed class TripIndex(IReadOnlyList<DatedTrip> trips)
{
    private readonly ILookup<(DateOnly Day, string? Number), DatedTrip> byNumber = trips
        .Where(trip => trip.Pattern.Number is not null)
        .ToLookup(trip => (trip.Id.Day, trip.Pattern.Number));
    private readonly ILookup<(DateOnly Day, string? Name), DatedTrip> numberedByName = trips
        .Where(trip => trip.Pattern.Number is not null)
        .ToLookup(trip => (trip.Id.Day, trip.Pattern.Name));
    private readonly ILookup<TripPattern, DatedTrip> byPattern = trips.ToLookup(
        trip => trip.Pattern,
        (IEqualityComparer<TripPattern>)ReferenceEqualityComparer.Instance
    );

    private ILookup<string, (TripPattern Pattern, int Call)>? byStation;

    /// <summary>Those with its number, and those that call at two of its stations within hours of it.</summary>
    public IEnumerable<DatedTrip> CandidatesFor(DatedTrip trip)
    {
        // Patterns are indexed, and not their dates, which are many more.
        byStation ??= (
            from dates in byPattern
            from call in dates.Key.Stations.Index()
            select (Station: call.Item, Pattern: dates.Key, Call: call.Index)
        ).ToLookup(entry => entry.Station, entry => (entry.Pattern, entry.Call));

        var meetings =
            from call in trip.Pattern.Stations.Index()
            let seconds = trip.StartSeconds + trip.Pattern.Departures[call.Index]
            from calling in byStation[call.Item]
            from other in byPattern[calling.Pattern]
            where
                Math.Abs(other.StartSeconds + calling.Pattern.Departures[calling.Call] - seconds)
                <= Evidence.PossibleSeconds
            select other;
        var sharingLeg = meetings.CountBy(other => other).Where(met => met.Value >= 2).Select(met => met.Key);
        var sharingNumber = trip.Pattern.Number is null
            ? numberedByName[(trip.Id.Day, trip.Pattern.Name)]
            : byNumber[(trip.Id.Day, trip.Pattern.Number)];
        return sharingLeg.Union(sharingNumber);
    }
}
