using Wayfare.Checkers.Seats;
using Wayfare.Contracts;
using Wayfare.Seats.Tests.Service;
using Wayfare.Testing;

namespace Wayfare.Seats.Tests.Timetables;

/// <summary>
/// Seeded weeks of an operator's life: new feed versions, realtime messages, sales and rebooking on two copies. The
/// test knows the physical trains, which the feed only hints at.
/// </summary>
[Collection(nameof(SeatsApp))]
public sealed class FeedSimulationTests(SeatsApp seats)
{
    private const string Stations = "ABCDE";
    private const int Steps = 120;

    /// <summary>Set WAYFARE_SIMULATION_SEEDS for a longer search.</summary>
    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.Parse(Environment.GetEnvironmentVariable("WAYFARE_SIMULATION_SEEDS") ?? "8", provider: null)
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task No_physical_seat_is_sold_twice_and_no_ticket_changes_trains_by_itself(int seed)
    {
        var world = new World(new Railway(seats), new Random(seed), hasNumbers: seed % 2 == 0);
        await using var copy = seed % 4 < 2 ? await seats.App.StartCopyAsync() : null;
        await world.PublishAsync();
        await world.Rail.SetSeatsAsync(3);

        for (var step = 0; step < Steps; step++)
            await world.StepAsync(step % 2 == 0 || copy is null ? seats.Api : copy.Operator);

        await world.CheckAsync();
        Assert.InRange(world.Sales, 15, Steps);
    }

    /// <summary>
    /// Each train has a minute of the hour to itself, which stays through every retiming, so that any time tells the
    /// train.
    /// </summary>
    private sealed class PhysicalTrain(int number)
    {
        public int Minute => number;

        public int StartMinutes { get; set; } = 60 + (number * 120) + number;

        public bool IsListed { get; set; } = true;

        public List<string> Trips { get; } = [];

        public static int Of(DateTimeOffset time) => time.Minute % 10;

        public string Calls(int from, int to) =>
            string.Join(
                ", ",
                Enumerable
                    .Range(from, to - from + 1)
                    .Select(call =>
                        $"{Stations[call]} {(StartMinutes + (call * 40)) / 60}:{(StartMinutes + (call * 40)) % 60:00}"
                    )
            );
    }

    private sealed class World(Railway rail, Random random, bool hasNumbers)
    {
        private readonly PhysicalTrain[] trains =
        [
            .. Enumerable.Range(0, 8).Select(number => new PhysicalTrain(number)),
        ];
        private readonly Dictionary<string, int> trainOfTicket = [];
        private readonly Dictionary<string, int> trainOfRun = [];
        private readonly List<string> bookingIds = [];
        private readonly List<string> history = [];

        public Railway Rail => rail;

        public int Sales => bookingIds.Count;

        public Task StepAsync(Api api) =>
            random.Next(100) switch
            {
                < 12 => PublishAsync(),
                < 24 => SendRealtimeAsync(),
                < 32 when bookingIds.Count > 0 => api.PostAsync(
                    $"/v1/bookings/{bookingIds[random.Next(bookingIds.Count)]}/cancel"
                ),
                _ => SellAsync(api),
            };

        /// <summary>
        /// Ids are dealt out afresh from a small stock. Trains are retimed, dropped, split, and listed twice.
        /// </summary>
        public async Task PublishAsync()
        {
            var ids = Enumerable.Range(0, 20).Select(id => $"t{id}").ToArray();
            random.Shuffle(ids);
            var stock = new Queue<string>(ids);
            var trips = new List<string>();
            foreach (var train in trains)
            {
                train.StartMinutes = Math.Clamp(
                    train.StartMinutes + random.GetItems([0, 0, 0, 0, 0, 10, -10, 40], 1)[0],
                    10 + (train.Minute * 121),
                    110 + (train.Minute * 121)
                );
                train.IsListed = train.Minute == 0 || random.Next(10) > 0;
                train.Trips.Clear();
                (int From, int To)[] parts = random.Next(6) switch
                {
                    0 => [(0, 2), (2, 4)],
                    1 when hasNumbers => [(0, 4), (1, 3)],
                    _ => [(0, 4)],
                };
                foreach (var (from, to) in train.IsListed ? parts : [])
                {
                    train.Trips.Add(stock.Dequeue());
                    trips.Add(
                        $"{train.Trips[^1]}{(hasNumbers ? $"#{500 + train.Minute}" : "")}: {train.Calls(from, to)}"
                    );
                }
            }

            var changes = (await rail.ImportAsync([.. trips])).Changes!.Runs;
            history.Add($"feed {string.Join("; ", trips)}");
            history.AddRange(changes.Select(run => $"  {run.RunId} {run.Change} {string.Join(' ', run.Trips)}"));
            await SettleDoubtsAsync();
            await CheckAsync();
        }

        public async Task CheckAsync()
        {
            var bookings = (await rail.Api.GetAsync($"/v1/bookings?reference={rail.Id}&limit=1000"))
                .As<Page<Booking>>()
                .Items;
            var rides = new List<(int Train, SeatedRide Ride)>();
            foreach (var booking in bookings)
            {
                foreach (var ticket in booking.Tickets.Where(ticket => ticket.Status == BookingStatus.Confirmed))
                {
                    var train = TrainOf(booking.Segments.First(segment => segment.RunId == ticket.RunId));
                    Assert.Equal(trainOfTicket.GetValueOrDefault(ticket.Id, train), train);
                    trainOfTicket[ticket.Id] = train;
                    trainOfRun[ticket.RunId] = train;
                    rides.Add(
                        (
                            train,
                            new SeatedRide(
                                Stations.IndexOf(ticket.From[^1], StringComparison.Ordinal),
                                Stations.IndexOf(ticket.To[^1], StringComparison.Ordinal),
                                ticket.Seat
                            )
                        )
                    );
                }
            }

            Assert.Equal(bookingIds.Count, bookings.Count);
            var twice = rides
                .GroupBy(ride => ride.Train, ride => ride.Ride)
                .SelectMany(train =>
                    SeatingChecker
                        .DoubleBookings(train.Where(ride => ride.Seat is not null))
                        .Select(fault => $"train {train.Key}: {fault}")
                )
                .ToList();
            Assert.True(twice.Count == 0, string.Join('\n', twice.Concat(history)));
        }

        private static int TrainOf(BookedSegment segment) => PhysicalTrain.Of(segment.Departure);

        /// <summary>The operator knows the truth.</summary>
        private async Task SettleDoubtsAsync()
        {
            for (var round = 0; round < 50 && await rail.DoubtsAsync() is [var doubt, ..]; round++)
            {
                var areOneTrain =
                    PhysicalTrain.Of(doubt.Run.Stops[0].Departure) == PhysicalTrain.Of(doubt.Other.Stops[0].Departure);
                var reply = await rail.Api.PostAsync(
                    $"/v1/runs/{doubt.Run.Id}/{(areOneTrain ? "link" : "split")}",
                    new OtherRun(doubt.Other.Id)
                );
                Assert.True(reply.Status == 200 || reply.Text("code") == "booked-on-both", reply.ToString());
                history.Add($"  one train: {areOneTrain}, {doubt.Run.Id} and {doubt.Other.Id}");
            }
        }

        private async Task SendRealtimeAsync()
        {
            var entities = new List<byte[]>();
            foreach (var train in trains.Where(train => train.IsListed && random.Next(4) == 0))
            {
                var kind = random.Next(3);
                byte[][] stops =
                [
                    kind == 1 ? Protobuf.Late(1, 10 * random.Next(4)) : Protobuf.Marked(2, Protobuf.Skipped),
                ];
                entities.AddRange(
                    train.Trips.Select(trip =>
                        kind == 0
                            ? Protobuf.Entity(trip, rail.Day, Protobuf.Cancelled)
                            : Protobuf.Entity(trip, rail.Day, stops: stops)
                    )
                );
            }

            Assert.Empty((await rail.SendAsync(Protobuf.Feed([.. entities]))).Ignored);
        }

        /// <summary>Some buyers search, and some build an id from a trip of this version or an older one.</summary>
        private async Task SellAsync(Api api)
        {
            var from = random.Next(Stations.Length - 1);
            var ride = $"{Stations[from]}{Stations[random.Next(from + 1, Stations.Length)]}";
            var direct = (await rail.SearchAsync(ride)).Where(journey => journey.Segments.Count == 1).ToList();
            var segment = rail.Ride($"t{random.Next(20)}", ride);
            if (direct.Count > 0 && random.Next(3) > 0)
                segment = segment with { RunId = direct[random.Next(direct.Count)].Segments[0].RunId };

            var reply = await api.PostAsync(
                "/v1/bookings",
                new BookSeats([segment], [new Passenger()]) { Reference = rail.Id, Rebook = random.Next(3) == 0 }
            );
            Assert.Contains(reply.Status, new[] { 201, 400, 404, 409 });
            if (reply.Status != 201)
                return;

            var booking = reply.As<Booking>();
            var train = TrainOf(booking.Segments[0]);
            Assert.Equal(trainOfRun.GetValueOrDefault(segment.RunId, train), train);
            trainOfRun[segment.RunId] = train;
            trainOfTicket[booking.Tickets[0].Id] = train;
            bookingIds.Add(booking.Id);
            history.Add($"sold train {train} {ride} on {booking.Segments[0].RunId}");
        }
    }
}
