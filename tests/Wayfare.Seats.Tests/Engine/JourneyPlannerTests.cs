using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Tests.Engine;

public sealed class JourneyPlannerTests
{
    private const int Transfer = 5;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_finds_every_direct_train_and_every_unbeaten_journey_with_changes(bool hasRules)
    {
        var rules = new EveryThirdPairForbidden(hasRules);
        var withChanges = 0;
        for (var seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            var trips = Enumerable.Range(0, 26).Select(_ => RandomTrip(random)).ToList();
            var all = Journeys(trips, "0", earliest: 0, [])
                .Where(rules.AllowsAll)
                .Select(rides => Summary(trips, rides))
                .ToList();
            var wanted = all.Where(one =>
                one.Rides == 1
                || !all.Exists(other =>
                    other != one
                    && other.Leaves >= one.Leaves
                    && other.Arrives <= one.Arrives
                    && other.Rides <= one.Rides
                )
            );
            HashSet<string> origins = ["0"];
            HashSet<string> destinations = ["1"];
            var found = hasRules
                ? JourneyPlanner.SearchWithRules(trips, rules, origins, destinations, maxChanges: 2)
                : JourneyPlanner.Search(trips, [], origins, destinations, maxChanges: 2);
            Assert.Equal(wanted.Distinct().Order(), found.Select(rides => Summary(trips, rides)).Distinct().Order());
            Assert.All(found, rides =>
                Assert.Contains(Journeys(trips, "0", earliest: 0, []).Where(rules.AllowsAll), possible =>
                    possible.SequenceEqual(rides)
                )
            );
            withChanges += found.Count(rides => rides.Count > 1);
        }

        Assert.True(withChanges > 200);
    }

    private static TimedCall[] RandomTrip(Random random)
    {
        var time = random.Next(300);
        TimedCall NextCall(int station)
        {
            var arrival = time + random.Next(5, 40);
            time = arrival + random.Next(3);
            return new TimedCall($"{station}", arrival, time, Transfer, random.Next(10) > 0, random.Next(10) > 0);
        }

        return
        [
            .. Enumerable
                .Range(0, 8)
                .OrderBy(_ => random.Next())
                .Take(random.Next(2, 5))
                .Select(station => NextCall(station)),
        ];
    }

    private static (long Leaves, long Arrives, int Rides) Summary(List<TimedCall[]> trips, IReadOnlyList<Ride> rides) =>
        (
            trips[rides[0].Trip][rides[0].Calls.From].DepartureSeconds,
            trips[rides[^1].Trip][rides[^1].Calls.To].ArrivalSeconds,
            rides.Count
        );

    private static IEnumerable<Ride[]> Journeys(
        List<TimedCall[]> trips,
        string station,
        long earliest,
        Ride[] before
    ) =>
        from trip in Enumerable.Range(0, before.Length == 3 ? 0 : trips.Count).Except(before.Select(ride => ride.Trip))
        let calls = trips[trip]
        from board in Enumerable.Range(0, calls.Length)
        where
            calls[board].Station == station && calls[board].AllowsBoarding && calls[board].DepartureSeconds >= earliest
        from leave in Enumerable.Range(board + 1, calls.Length - board - 1)
        where calls[leave].AllowsLeaving
        let rides = (Ride[])[.. before, new Ride(trip, new LegRange(board, leave))]
        from journey in calls[leave].Station == "1"
            ? [rides]
            : Journeys(trips, calls[leave].Station, calls[leave].ArrivalSeconds + Transfer, rides)
        select journey;

    private sealed class EveryThirdPairForbidden(bool isInForce) : IChangeRules
    {
        public IEnumerable<Footpath> PathsFrom(string station) => [];

        public bool Allows(TripCall arrival, TripCall departure) =>
            !isInForce || (arrival.Trip + (2 * departure.Trip)) % 3 != 0;

        public bool AllowsAll(Ride[] rides) =>
            rides
                .Zip(rides.Skip(1))
                .All(change =>
                    Allows(
                        new TripCall(change.First.Trip, change.First.Calls.To),
                        new TripCall(change.Second.Trip, change.Second.Calls.From)
                    )
                );
    }
}
