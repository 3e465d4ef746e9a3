using System.Text.Json.Serialization;
using Wayfare.Geo;

namespace Wayfare.Seats.Runs;

/// <summary>Everything about a run but its tickets. It is stored as JSON, so its names must stay.</summary>
internal sealed record RunDefinition(string Id, string? Name, IReadOnlyList<Call> Calls, IReadOnlyList<Coach> Coaches)
{
    public const string DefaultTariff = "default";
    public const int DefaultChartMinutesBefore = 30;

    public string? Timetable { get; init; }

    public string Tariff { get; init; } = DefaultTariff;

    public int ChartMinutesBefore { get; init; } = DefaultChartMinutesBefore;

    public RunStatus Status { get; init; }

    public bool IsCharted { get; init; }

    public IReadOnlyList<int> BlockedSeats { get; init; } = [];

    /// <summary>Rises when the times or the status change. It is the version of the run's events.</summary>
    public long ScheduleVersion { get; init; }

    [JsonIgnore]
    public DateTimeOffset ChartAt => Calls[0].Departure.AddMinutes(-ChartMinutesBefore);

    /// <summary>Sets each call's delay. A train that makes up time still cannot arrive before it has left.</summary>
    public RunDefinition WithDelays(Func<int, int> minutesAtCall)
    {
        var calls = new List<Call>(Calls.Count);
        foreach (var call in Calls)
        {
            var least = calls.Count == 0 ? int.MinValue : (int)Math.Ceiling((calls[^1].ExpectedDeparture - call.Arrival).TotalMinutes);
            calls.Add(call with { DelayMinutes = Math.Max(minutesAtCall(calls.Count), least) });
        }

        return this with { Calls = calls };
    }

    /// <summary>The shortest ride between two stations; a loop has more than one.</summary>
    public LegRange LegsOf(Segment segment, string field)
    {
        var (from, boarding) = (-1, -1);
        for (var i = 0; i < Calls.Count; i++)
        {
            if (boarding >= 0 && Calls[i].IsAt(segment.To) && !Calls[i].NoLeaving)
                return new LegRange(boarding, i);
            if (Calls[i].IsAt(segment.From) && (segment.FromCall ?? i) == i)
                (from, boarding) = (from < 0 ? i : from, Calls[i].NoBoarding ? boarding : i);
        }

        var (origin, destination) = (Quoted.Text(segment.From), Quoted.Text(segment.To));
        Check.That(from >= 0, $"{field}from", $"this run does not call at {origin}{(segment.FromCall is null ? "" : " at that position")}.");
        Check.That(Calls.Any(call => call.IsAt(segment.To)), $"{field}to", $"this run does not call at {destination}.");
        Check.That(Calls.Skip(from + 1).Any(call => call.IsAt(segment.To)), $"{field}to", $"{destination} does not come after {origin} on this run.");
        throw boarding < 0
            ? new BadInputException($"{field}from", $"passengers may not board at {origin}.")
            : new BadInputException($"{field}to", $"passengers may not leave the train at {destination}.");
    }

    public double Km(LegRange legs) => Calls[legs.To].Km - Calls[legs.From].Km;

    public Run View(Train train) => new(Id, Name, Status, ExpectedCalls(), Coaches) { Charted = IsCharted, BlockedSeats = [.. BlockedSeats.Select(train.NameOf)] };

    public RunEvent Event(DateTimeOffset now) => new() { RunId = Id, Version = ScheduleVersion, OccurredAt = now, Status = Status, Stops = ExpectedCalls() };

    /// <summary>Fills in distances: as the crow flies between stops, or at 100 km/h where a position is missing.</summary>
    public static List<Call> WithDistances(IEnumerable<Call> calls)
    {
        var measured = new List<Call>();
        foreach (var call in calls)
        {
            var km = measured is not [.., var last] ? 0
                : last.Position is { } a && call.Position is { } b ? last.Km + (new GeoPoint(a.Lat, a.Lon).MetersTo(new GeoPoint(b.Lat, b.Lon)) / 1000)
                : last.Km + ((call.Arrival - last.Departure).TotalHours * 100);
            measured.Add(call with { Km = Math.Round(km, 3) });
        }

        return measured;
    }

    private List<RunCall> ExpectedCalls() => [.. Calls.Select(call => new RunCall(call.Station, call.Name, call.ExpectedArrival, call.ExpectedDeparture, call.DelayMinutes, call.Position))];
}

/// <summary>A stop of a run, with its times as timetabled.</summary>
internal sealed record Call(string Station, DateTimeOffset Arrival, DateTimeOffset Departure)
{
    public const int DefaultTransferSeconds = 300;

    public string? Name { get; init; }

    /// <summary>The station that this platform belongs to.</summary>
    public string? Parent { get; init; }

    public Position? Position { get; init; }

    public double Km { get; init; }

    public bool NoBoarding { get; init; }

    public bool NoLeaving { get; init; }

    public int TransferSeconds { get; init; } = DefaultTransferSeconds;

    public int DelayMinutes { get; init; }

    [JsonIgnore]
    public DateTimeOffset ExpectedArrival => Arrival.AddMinutes(DelayMinutes);

    [JsonIgnore]
    public DateTimeOffset ExpectedDeparture => Departure.AddMinutes(DelayMinutes);

    public bool IsAt(string station) => Station == station || Parent == station;
}
