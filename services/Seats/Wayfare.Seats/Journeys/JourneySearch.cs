using Wayfare.Seats.Fares;
using Wayfare.Seats.Runs;
using Wayfare.Seats.Timetables;

namespace Wayfare.Seats.Journeys;

/// <param name="Date">The local date of the departure.</param>
internal sealed record JourneyQuery(string From, string To, DateOnly Date)
{
    public int Passengers { get; init; } = 1;

    public int MaxChanges { get; init; } = 2;

    public int? Class { get; init; }

    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>Also gives trains that have left or are sold out.</summary>
    public bool IncludesUnsellable { get; init; }
}

internal sealed class JourneySearch(Store<SeatsDb> store, RunWriter writer, TimetableCache timetables, StoredSchedules schedules, ServiceDayCache days)
{
    private const int MaxSearches = 4;

    public async Task<Network> NetworkAsync(DateTimeOffset from, DateTimeOffset until) => new(await timetables.AllAsync(), await schedules.BetweenAsync(from, until));

    public async Task<List<Journey>> FindAsync(JourneyQuery query)
    {
        // The day begins up to 14 hours before it does in Greenwich, and a last change may come two days after it ends.
        var midnight = new DateTimeOffset(query.Date, TimeOnly.MinValue, TimeSpan.Zero);
        var (from, until) = (midnight.AddHours(-14), midnight.AddHours(query.MaxChanges == 0 ? 36 : 84));
        var network = await NetworkAsync(from, until);
        var (origins, destinations) = (network.StationsCalled(query.From), network.StationsCalled(query.To));
        Check.That(!origins.Overlaps(destinations), "to", "is the same station as from.");
        network.AddTrips(days, query.Date, from, until, origins.Concat(destinations));

        var now = store.Clock.GetUtcNow();
        var notBefore = query.IncludesUnsellable || query.NotBefore > now ? query.NotBefore : now;
        var (journeys, seen) = (new List<Journey>(), new HashSet<string>());

        // A full train hides the slower journeys that it beats, so the search is repeated without it.
        for (var search = 0; search < MaxSearches; search++)
        {
            var found = JourneyPlanner.Search(network.Trips, network.Footpaths, origins, destinations, query.MaxChanges)
                .Where(rides => network.RunOf(rides[0].Trip).Calls[rides[0].Calls.From].ExpectedDeparture is var leaves && DateOnly.FromDateTime(leaves.DateTime) == query.Date && !(leaves < notBefore))
                .Where(rides => seen.Add(string.Join(' ', rides)))
                .ToList();
            var offers = await OffersAsync(network, [.. found.SelectMany(rides => rides).Distinct()], query, now);
            journeys.AddRange(found.Select(rides => JourneyOf([.. rides.Select(ride => offers[ride])], query)).OfType<Journey>());
            var full = offers.Where(offer => offer.Value.Available < query.Passengers).ToList();
            if (full.Count == 0 || query.IncludesUnsellable)
                break;
            full.ForEach(offer => network.Trips[offer.Key.Trip] = []);
        }

        return [.. journeys.OrderBy(journey => journey.Departure).ThenBy(journey => journey.Arrival)];
    }

    private static Journey? JourneyOf(List<Offer> offers, JourneyQuery query)
    {
        var available = offers.Min(offer => offer.Available);
        return (available >= query.Passengers || query.IncludesUnsellable) && offers.TrueForAll(offer => offer.Fare.Currency == offers[0].Fare.Currency)
            ? new Journey(offers.ConvertAll(offer => offer.Segment), offers[0].Fare with { Amount = query.Passengers * offers.Sum(offer => offer.Fare.Amount) }) { Available = available }
            : null;
    }

    private async Task<Dictionary<Ride, Offer>> OffersAsync(Network network, List<Ride> rides, JourneyQuery query, DateTimeOffset now)
    {
        var ids = rides.ConvertAll(ride => network.RunOf(ride.Trip).Id);
        var sold = await writer.ReadAsync(ids, async turn =>
        {
            var found = new (RunDefinition Run, Availability Seats)?[rides.Count];
            for (var i = 0; i < found.Length; i++)
            {
                if (await turn.FindAsync(ids[i]) is { } run && rides[i].Calls.To < run.Definition.Calls.Count)
                    found[i] = (run.Definition, RunViews.Availability(run, rides[i].Calls, query.Class, now));
            }

            return found;
        });

        var (offers, tariffs) = (new Dictionary<Ride, Offer>(), new Dictionary<string, Tariff>());
        await using var connection = await store.Database.OpenConnectionAsync();
        foreach (var (i, (trip, legs)) in rides.Index())
        {
            var (run, seats) = sold[i] ?? (network.RunOf(trip), RunViews.Availability(new RunState(network.RunOf(trip)), legs, query.Class, now));
            var tariff = tariffs.GetValueOrDefault(run.Tariff) ?? (tariffs[run.Tariff] = await Tariffs.RequireAsync(connection, run.Tariff));

            // A party sits in one class, and first is what a booking falls back on.
            var isFirstClass = query.Class is null ? seats.SecondClass < query.Passengers && seats.FirstClass >= query.Passengers : query.Class == 1;
            var (from, to) = (run.Calls[legs.From], run.Calls[legs.To]);
            offers[rides[i]] = new Offer(
                new JourneySegment(run.Id, from.Station, to.Station, from.ExpectedDeparture, to.ExpectedArrival) { FromCall = legs.From, Name = run.Name, FromName = from.Name, ToName = to.Name },
                new Money(tariff.Fare(run.Km(legs), isFirstClass, isChild: false, hasRailcard: false), tariff.Currency),
                isFirstClass ? seats.FirstClass : seats.SecondClass);
        }

        return offers;
    }

    private sealed record Offer(JourneySegment Segment, Money Fare, int Available);
}
