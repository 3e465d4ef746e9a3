using System.Globalization;
using Wayfare.Contracts;
using Wayfare.Seats.Tests.Service;
using Wayfare.Testing;

namespace Wayfare.Seats.Tests.Timetables;

/// <summary>One test's own timetable, whose stations no other test knows or lies near.</summary>
internal sealed class Railway(SeatsApp seats)
{
    private static int count;

    private readonly int number = Interlocked.Increment(ref count);

    public string Id { get; } = SeatsApp.NewId();

    public DateOnly Day { get; init; } = DateOnly.FromDateTime(seats.App.Clock.GetUtcNow().AddDays(3).UtcDateTime);

    public double Longitude => -170 + (number * 0.5);

    public Api Api { get; init; } = seats.Api;

    public string Stop(string letter) => Id + letter;

    public string Run(string trip) => $"{Id}:{Day:yyyyMMdd}:{trip}";

    public Segment Ride(string trip, string ride) => new(Run(trip), Stop(ride[..1]), Stop(ride[1..]));

    /// <param name="trips">
    /// Such as <c>t1#501: A 08:00, B 09:00-09:02</c>, where 501 is the train's number. Stations are letters, 111 km
    /// apart.
    /// </param>
    public Dictionary<string, string> Files(params string[] trips)
    {
        var tripRows = new List<string>();
        var callRows = new List<string>();
        foreach (var trip in trips)
        {
            var parts = trip.Split(": ");
            var names = parts[0].Split('#');
            tripRows.Add($"{names[0]},r,day,{names.ElementAtOrDefault(1)},{names.ElementAtOrDefault(2)}\n");
            foreach (var (i, call) in parts[1].Split(", ").Index())
            {
                var times = call.Split(' ')[1].Split('-');
                callRows.Add($"{names[0]},{i + 1},{Stop(call.Split(' ')[0])},{times[0]}:00,{times[^1]}:00\n");
            }
        }

        var stops = Enumerable
            .Range(0, 12)
            .Select(i =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Stop($"{(char)('A' + i)}")},Station {Stop($"{(char)('A' + i)}")},{10 + i},{Longitude},\n"
                )
            );
        return new()
        {
            ["agency.txt"] = "agency_name,agency_timezone\nRail,Etc/UTC\n",
            ["stops.txt"] = "stop_id,stop_name,stop_lat,stop_lon,parent_station\n" + string.Concat(stops),
            ["calendar_dates.txt"] = $"service_id,date,exception_type\nday,{Day:yyyyMMdd},1\n",
            ["trips.txt"] = "trip_id,route_id,service_id,trip_short_name,block_id\n" + string.Concat(tripRows),
            ["stop_times.txt"] =
                "trip_id,stop_sequence,stop_id,arrival_time,departure_time\n" + string.Concat(callRows),
        };
    }

    public Task<TimetableSummary> ImportAsync(params string[] trips) => ImportAsync(Files(trips));

    public async Task<TimetableSummary> ImportAsync(Dictionary<string, string> files) =>
        (await Api.PostAsync($"/v1/timetables?id={Id}", Feeds.Zip(files))).Expect(201).As<TimetableSummary>();

    /// <summary>The first version, with trains of one seat.</summary>
    public async Task OpenAsync(params string[] trips)
    {
        await ImportAsync(trips);
        await SetSeatsAsync(1);
    }

    public async Task SetSeatsAsync(int count) =>
        (await Api.PutAsync($"/v1/timetables/{Id}/train", new TimetableTrain([new Coach("1", count)]))).Expect(200);

    public Task<Reply> TryBookAsync(params Segment[] segments) =>
        Api.PostAsync("/v1/bookings", new BookSeats(segments, [new Passenger()]));

    public async Task<Booking> BookAsync(params Segment[] segments) =>
        (await TryBookAsync(segments)).Expect(201).As<Booking>();

    public async Task<Run> GetRunAsync(string trip) =>
        (await Api.GetAsync($"/v1/runs/{Run(trip)}")).Expect(200).As<Run>();

    /// <summary>Each call as <c>09:00-09:02</c>.</summary>
    public async Task<string> TimesAsync(string trip) =>
        string.Join(
            ' ',
            (await GetRunAsync(trip)).Stops.Select(stop =>
                stop.Skipped == true ? "skipped" : $"{stop.Arrival:HH:mm}-{stop.Departure:HH:mm}"
            )
        );

    public async Task<IReadOnlyList<Journey>> SearchAsync(string ride, bool all = false) =>
        (await Api.GetAsync($"/v1/journeys?from={Stop(ride[..1])}&to={Stop(ride[1..])}&date={Day:O}&all={all}"))
            .Expect(200)
            .As<Page<Journey>>()
            .Items;

    public async Task<IReadOnlyList<RunDoubt>> DoubtsAsync() =>
        (await Api.GetAsync($"/v1/timetables/{Id}/doubts")).Expect(200).As<Page<RunDoubt>>().Items;

    public async Task<Run> DecideAsync(string decision, string runId, string otherRunId) =>
        (await Api.PostAsync($"/v1/runs/{runId}/{decision}", new OtherRun(otherRunId))).Expect(200).As<Run>();

    public async Task<TripUpdatesApplied> SendAsync(byte[] message, string query = "") =>
        (await Api.PostAsync($"/v1/timetables/{Id}/trip-updates{query}", message)).Expect(200).As<TripUpdatesApplied>();

    public Task<TripUpdatesApplied> UpdateAsync(string trip, params byte[][] stops) =>
        SendAsync(Protobuf.Feed(Protobuf.Entity(trip, Day, stops: stops)));

    public Task<TripUpdatesApplied> CancelAsync(string trip) =>
        SendAsync(Protobuf.Feed(Protobuf.Entity(trip, Day, Protobuf.Cancelled)));

    public long SecondsAt(string time) =>
        new DateTimeOffset(Day, TimeOnly.Parse(time, CultureInfo.InvariantCulture), TimeSpan.Zero).ToUnixTimeSeconds();

    public async Task<TicketVerdict> CheckAsync(Ticket ticket, string runId)
    {
        var code = (await Api.GetAsync($"/v1/tickets/{ticket.Id}/code")).Expect(200).Text("code");
        return (await Api.PostAsync("/v1/tickets/check", new CheckTicket(code, runId))).Expect(200).As<TicketVerdict>();
    }
}
