namespace Wayfare.Seats.Engine;

/// <summary>A train's stop at a station, in seconds on any one scale.</summary>
/// <param name="TransferSeconds">The least time needed to change trains after arriving here.</param>
/// <param name="Station">The station's id. Trains can be changed where it is the same.</param>
/// <param name="ArrivalSeconds">When the train arrives.</param>
/// <param name="DepartureSeconds">When it leaves.</param>
/// <param name="AllowsBoarding">Whether passengers may get on.</param>
/// <param name="AllowsLeaving">Whether passengers may get off.</param>
public readonly record struct TimedCall(
    string Station,
    long ArrivalSeconds,
    long DepartureSeconds,
    int TransferSeconds,
    bool AllowsBoarding = true,
    bool AllowsLeaving = true
);

/// <summary>A way on foot from one station to another.</summary>
/// <param name="From">The station where it begins.</param>
/// <param name="To">The station where it ends.</param>
/// <param name="Seconds">The least time from an arrival to a departure over it.</param>
public readonly record struct Footpath(string From, string To, int Seconds);

/// <summary>A ride on the trip at this position of the list, between two of its calls.</summary>
/// <param name="Trip">The trip's position in the list.</param>
/// <param name="Calls">The calls at which the passenger boards and leaves.</param>
public readonly record struct Ride(int Trip, LegRange Calls);

/// <summary>
/// Finds every direct train, and every journey with changes that no other beats in departure, arrival and changes at
/// once. It works backwards in rounds, one for each train taken, over all departure times together, as in rRAPTOR
/// (Delling, Pajor and Werneck, "Round-Based Public Transit Routing", 2012). O(rounds × calls × log calls).
/// </summary>
public static class JourneyPlanner
{
    /// <summary>The longest wait at a change of trains.</summary>
    public const int MaxWaitSeconds = 12 * 3600;

    /// <summary>Finds the journeys that no other beats in departure, arrival and number of changes.</summary>
    /// <returns>The journeys in order of departure.</returns>
    public static IReadOnlyList<IReadOnlyList<Ride>> Search(
        IReadOnlyList<IReadOnlyList<TimedCall>> trips,
        IEnumerable<Footpath> footpaths,
        IReadOnlySet<string> origins,
        IReadOnlySet<string> destinations,
        int maxChanges
    ) =>
        SearchWithRules(
            trips,
            new FixedTimes(footpaths.ToLookup(path => path.From)),
            origins,
            destinations,
            maxChanges
        );

    /// <summary>The same search, where rules have the last word on each change of trains.</summary>
    /// <returns>The journeys in order of departure.</returns>
    public static IReadOnlyList<IReadOnlyList<Ride>> SearchWithRules(
        IReadOnlyList<IReadOnlyList<TimedCall>> trips,
        IChangeRules rules,
        IReadOnlySet<string> origins,
        IReadOnlySet<string> destinations,
        int maxChanges
    )
    {
        var reach = Reach(trips, rules, origins, maxChanges);
        var found = new List<Onward>();
        Dictionary<string, DepartureBoard>? previousRound = null;
        for (var changes = 0; changes <= maxChanges; changes++)
        {
            var round = new Dictionary<string, List<Onward>>();
            for (var trip = 0; trip < trips.Count; trip++)
                ScanTrip(
                    trip,
                    trips[trip],
                    reach.ElementAtOrDefault(maxChanges - changes),
                    previousRound,
                    rules,
                    destinations,
                    round
                );
            var fromOrigin = origins.SelectMany(origin => round.GetValueOrDefault(origin) ?? []).ToList();
            var fewerChanges = found.ToList();
            found.AddRange(
                changes == 0
                    ? fromOrigin.GroupBy(
                        onward => onward.Ride.Trip,
                        (_, visits) => visits.MaxBy(onward => onward.Ride.Calls.From)!
                    )
                    : DepartureBoard
                        .Unbeaten(fromOrigin)
                        .Where(onward =>
                            !fewerChanges.Exists(other =>
                                other.DepartureSeconds >= onward.DepartureSeconds
                                && other.ArrivalSeconds <= onward.ArrivalSeconds
                            )
                        )
            );
            if (changes < maxChanges)
                previousRound = round.ToDictionary(
                    station => station.Key,
                    station => new DepartureBoard(station.Value)
                );
        }

        return
        [
            .. found
                .OrderBy(onward => onward.DepartureSeconds)
                .ThenBy(onward => onward.ArrivalSeconds)
                .Select(onward => onward.Rides().ToList()),
        ];
    }

    /// <summary>The stations that up to 0, 1, … trains lead to from the origins, whatever their times.</summary>
    private static List<IReadOnlySet<string>> Reach(
        IReadOnlyList<IReadOnlyList<TimedCall>> trips,
        IChangeRules rules,
        IReadOnlySet<string> origins,
        int count
    )
    {
        List<IReadOnlySet<string>> reach = [origins];
        while (reach.Count < count)
        {
            var stations = reach[^1].ToHashSet();
            foreach (var calls in trips)
            {
                for (var i = FirstCallAt(calls, reach[^1]) + 1; i < calls.Count; i++)
                    stations.Add(calls[i].Station);
            }

            stations.UnionWith([.. stations.SelectMany(rules.PathsFrom, (_, path) => path.To)]);
            reach.Add(stations);
        }

        return reach;
    }

    private static int FirstCallAt(IReadOnlyList<TimedCall> calls, IReadOnlySet<string> stations)
    {
        var i = 0;
        while (i < calls.Count && !stations.Contains(calls[i].Station))
            i++;
        return i;
    }

    /// <summary>Notes, at each call where one may board, the best call at which to leave this train.</summary>
    /// <param name="reached">If given, nobody can be at another station in time to board.</param>
    private static void ScanTrip(
        int trip,
        IReadOnlyList<TimedCall> calls,
        IReadOnlySet<string>? reached,
        Dictionary<string, DepartureBoard>? later,
        IChangeRules rules,
        IReadOnlySet<string> destinations,
        Dictionary<string, List<Onward>> round
    )
    {
        (int Call, long ArrivalSeconds, Onward? Next) exit = (-1, long.MaxValue, null);
        for (int i = calls.Count - 1, first = reached is null ? 0 : FirstCallAt(calls, reached); i >= first; i--)
        {
            var call = calls[i];
            if (exit.Call >= 0 && call.AllowsBoarding && reached?.Contains(call.Station) != false)
            {
                if (!round.TryGetValue(call.Station, out var departures))
                {
                    departures = [];
                    round[call.Station] = departures;
                }
                departures.Add(
                    new Onward(
                        call.DepartureSeconds,
                        exit.ArrivalSeconds,
                        new Ride(trip, new LegRange(i, exit.Call)),
                        exit.Next
                    )
                );
            }

            if (!call.AllowsLeaving)
                continue;
            if (later is null)
            {
                exit = destinations.Contains(call.Station) ? (i, call.ArrivalSeconds, null) : exit;
                continue;
            }

            Consider(call.Station, call.TransferSeconds);
            foreach (var path in rules.PathsFrom(call.Station))
                Consider(path.To, path.Seconds);

            // Of equally good changes the earliest wins, so that nobody rides on and then back.
            void Consider(string station, int seconds)
            {
                var next = later
                    .GetValueOrDefault(station)
                    ?.Best(
                        new TripCall(trip, i),
                        earliestSeconds: call.ArrivalSeconds + seconds,
                        latestSeconds: call.ArrivalSeconds + MaxWaitSeconds,
                        arriveBySeconds: exit.ArrivalSeconds,
                        rules
                    );
                if (next is not null)
                    exit = (i, next.ArrivalSeconds, next);
            }
        }
    }

    /// <summary>Every change that leaves the call's or the path's time is allowed.</summary>
    private sealed class FixedTimes(ILookup<string, Footpath> paths) : IChangeRules
    {
        public IEnumerable<Footpath> PathsFrom(string station) => paths[station];

        public bool Allows(TripCall arrival, TripCall departure) => true;
    }
}
