using System.Globalization;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Runs;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Journeys;

/// <summary>Finds stations, and journeys between them with their prices and free seats.</summary>
internal sealed class JourneySearch(
    ServiceDatabase<SeatsDb> database,
    BatchWriter<SeatsDb, RunState> writer,
    TimetableCache timetables,
    ScheduleCache schedules,
    ServiceDayCache days,
    StationDirectoryCache directories
)
{
    private const int MaxSearches = 4;

    /// <param name="name">A part of the name, or a whole id. Null for all.</param>
    public async Task<IEnumerable<Station>> FindStationsAsync(string? name)
    {
        var network = await LoadNetworkAsync(database.Clock.GetUtcNow(), DateTimeOffset.MaxValue);

        bool HasId(Station station) => station.Id == name || station.Id.EndsWith($":{name}", StringComparison.Ordinal);

        return network
            .Stations.List()
            .Where(station => name is null || HasId(station) || ContainsLoosely(station.Name, name));
    }

    /// <param name="from">A station's id or name.</param>
    public async Task<Outcome<List<Journey>>> FindAsync(string from, string to, JourneyQuery query)
    {
        var (earliest, latest) = WindowOf(query);
        var network = await LoadNetworkAsync(earliest, latest);
        var origins = network.Stations.Called(from, "from");
        if (origins.Refusal is { } ambiguousOrigin)
            return ambiguousOrigin;

        var destinations = network.Stations.Called(to, "to");
        if (destinations.Refusal is { } ambiguousDestination)
            return ambiguousDestination;

        Check.That(!origins.GetValue().Overlaps(destinations.GetValue()), "to", "is the same station as from.");
        return await SearchAsync(network, origins.GetValue(), destinations.GetValue(), query);
    }

    /// <summary>
    /// Journeys between the stations of two calls. After another train, they may also begin a walk away.
    /// </summary>
    public async Task<List<Journey>> FindAsync(SourceStop from, SourceStop to, JourneyQuery query)
    {
        var (earliest, latest) = WindowOf(query);
        var network = await LoadNetworkAsync(earliest, latest);
        var origins = network.Stations.At(from).Select(stop => stop.Node).ToHashSet();
        var destinations = network.Stations.At(to).Select(stop => stop.Node).ToHashSet();
        if (query.After is not null)
            origins.UnionWith(network.PathsFrom(from.Node).Select(path => path.To));

        origins.ExceptWith(destinations);
        return await SearchAsync(network, origins, destinations, query);
    }

    /// <summary>
    /// The day begins up to 14 hours before it does in Greenwich, and a last change may come two days after it ends.
    /// </summary>
    private static (DateTimeOffset Earliest, DateTimeOffset Latest) WindowOf(JourneyQuery query)
    {
        var midnight = new DateTimeOffset(query.Date, TimeOnly.MinValue, TimeSpan.Zero);
        return (midnight.AddHours(-14), midnight.AddHours(query.MaxChanges == 0 ? 36 : 84));
    }

    private async Task<List<Journey>> SearchAsync(
        SearchNetwork network,
        HashSet<string> origins,
        HashSet<string> destinations,
        JourneyQuery query
    )
    {
        var (earliest, latest) = WindowOf(query);
        network.AddTrips(days, query.Date, earliest, latest, origins.Concat(destinations));

        var now = database.Clock.GetUtcNow();
        var notBefore = query.IncludesUnsellable || query.NotBefore > now ? query.NotBefore : now;
        var journeys = new List<Journey>();
        var seen = new HashSet<string>();

        // A full train hides the slower journeys that it beats, so the search is repeated without it.
        for (var search = 0; search < MaxSearches; search++)
        {
            var found = JourneyPlanner
                .SearchWithRules(network.Trips, network, origins, destinations, query.MaxChanges)
                .Where(rides => LeavesInTime(network, rides[0], query.Date, notBefore))
                .Where(rides =>
                    query.After is null
                    || SearchNetwork.Allows(
                        query.After,
                        network.EndAt(new TripCall(rides[0].Trip, rides[0].Calls.From))
                    )
                )
                .Where(rides =>
                    seen.Add(string.Join(' ', rides.Select(ride => (network.RunOf(ride.Trip).Id, ride.Calls))))
                )
                .ToList();
            var offers = await GetOffersAsync(network, [.. found.SelectMany(rides => rides).Distinct()], query, now);
            journeys.AddRange(
                found.Select(rides => JourneyOf([.. rides.Select(ride => offers[ride])], query)).OfType<Journey>()
            );

            var fullRides = offers.Keys.Where(ride => offers[ride].Available < query.Passengers).ToList();
            if (fullRides.Count == 0 || query.IncludesUnsellable)
                break;

            foreach (var ride in fullRides)
                network.Remove(network.RunOf(ride.Trip).Id);
        }

        return [.. journeys.OrderBy(journey => journey.Departure).ThenBy(journey => journey.Arrival)];
    }

    private static bool ContainsLoosely(string text, string part)
    {
        const CompareOptions IgnoreCaseAndAccents = CompareOptions.IgnoreCase | CompareOptions.IgnoreNonSpace;
        return CultureInfo.InvariantCulture.CompareInfo.IndexOf(text, part, IgnoreCaseAndAccents) >= 0;
    }

    private static bool LeavesInTime(SearchNetwork network, Ride first, DateOnly date, DateTimeOffset? notBefore)
    {
        var departure = network.RunOf(first.Trip).Calls[first.Calls.From].ExpectedDeparture;
        return DateOnly.FromDateTime(departure.DateTime) == date && (notBefore is null || departure >= notBefore);
    }

    /// <returns>Null for a journey that cannot be sold in one booking.</returns>
    private static Journey? JourneyOf(List<Offer> offers, JourneyQuery query)
    {
        var available = offers.Min(offer => offer.Available);
        if (available < query.Passengers && !query.IncludesUnsellable)
            return null;

        var currency = offers[0].Fare.Currency;
        if (offers.Exists(offer => offer.Fare.Currency != currency))
            return null;

        var price = new Money(query.Passengers * offers.Sum(offer => offer.Fare.Amount), currency);
        return new Journey(offers.ConvertAll(offer => offer.Segment), price) { Available = available };
    }

    private static Offer OfferOf(RideSeats ride, Tariff tariff, JourneyQuery query)
    {
        // A party sits in one class, and first is what a booking falls back on.
        var (run, legs, seats) = ride;
        var onlyFirstClassHasRoom = seats.SecondClass < query.Passengers && seats.FirstClass >= query.Passengers;
        var isFirstClass = query.Class is null ? onlyFirstClassHasRoom : query.Class == 1;
        var fare = tariff.Fare(run.Km(legs), isFirstClass, isChild: false, hasRailcard: false);

        var from = run.Calls[legs.From];
        var to = run.Calls[legs.To];
        var segment = new JourneySegment(run.Id, from.Station, to.Station, from.ExpectedDeparture, to.ExpectedArrival)
        {
            FromCall = legs.From,
            Name = run.Name,
            FromName = from.Name,
            ToName = to.Name,
        };
        return new Offer(
            segment,
            new Money(fare, tariff.Currency),
            isFirstClass ? seats.FirstClass : seats.SecondClass
        );
    }

    private async Task<SearchNetwork> LoadNetworkAsync(DateTimeOffset from, DateTimeOffset until)
    {
        var onSale = (await timetables.AllAsync()).FindAll(timetable => !timetable.IsRetired);
        return new SearchNetwork(onSale, directories.Of(onSale), await schedules.BetweenAsync(from, until));
    }

    private async Task<Dictionary<Ride, Offer>> GetOffersAsync(
        SearchNetwork network,
        List<Ride> rides,
        JourneyQuery query,
        DateTimeOffset now
    )
    {
        RideSeats CountSeats(RunState run, Ride ride) =>
            new(run.Definition, ride.Calls, RunViews.Availability(run, ride.Calls, query.Class, now));

        var runIds = rides.ConvertAll(ride => network.RunOf(ride.Trip).Id);
        var onStoredRuns = await writer.ReadAsync<Dictionary<Ride, RideSeats>>(runIds, async batch =>
        {
            var found = new Dictionary<Ride, RideSeats>();
            foreach (var (ride, runId) in rides.Zip(runIds))
            {
                if (await batch.FindAsync(runId) is { } run && ride.Calls.To < run.Definition.Calls.Count)
                    found[ride] = CountSeats(run, ride);
            }

            return found;
        });

        var offers = new Dictionary<Ride, Offer>();
        var tariffs = new Dictionary<string, Tariff>();
        foreach (var ride in rides)
        {
            // A run without a row has sold nothing.
            var seats = onStoredRuns.GetValue().GetValueOrDefault(ride)
                ?? CountSeats(new RunState(network.RunOf(ride.Trip)), ride);
            var tariffId = seats.Run.Tariff;
            if (!tariffs.ContainsKey(tariffId))
                tariffs[tariffId] = await TariffStore.GetAsync(database.DataSource, tariffId);

            offers[ride] = OfferOf(seats, tariffs[tariffId], query);
        }

        return offers;
    }

    private sealed record RideSeats(RunDefinition Run, LegRange Legs, Availability Seats);

    private sealed record Offer(JourneySegment Segment, Money Fare, int Available);
}
