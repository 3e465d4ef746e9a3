using Wayfare.Contracts;
using Wayfare.Geo;
using Wayfare.Input;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Domain;

/// <summary>Everything about a run but its tickets.</summary>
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

    public DateTimeOffset ChartAt => Calls[0].Departure.AddMinutes(-ChartMinutesBefore);

    /// <summary>Sets each call's delay. A train that makes up time still cannot arrive before it has left.</summary>
    public RunDefinition WithDelays(Func<int, int> minutesAtCall)
    {
        var calls = new List<Call>(Calls.Count);
        foreach (var call in Calls)
        {
            var minutes = minutesAtCall(calls.Count);
            if (calls is [.., var previous])
            {
                var leastMinutes = (int)Math.Ceiling((previous.ExpectedDeparture - call.Arrival).TotalMinutes);
                minutes = Math.Max(minutes, leastMinutes);
            }

            calls.Add(call with { DelayMinutes = minutes });
        }

        return this with
        {
            Calls = calls,
        };
    }

    /// <summary>The shortest ride between two stations; a loop has more than one.</summary>
    /// <param name="field">What precedes "from" and "to" in the name of the field at fault.</param>
    public LegRange LegsOf(Segment segment, string field)
    {
        int? boarding = null;
        for (var i = 0; i < Calls.Count; i++)
        {
            if (boarding is { } from && Calls[i].IsAt(segment.To) && !Calls[i].NoLeaving)
                return new LegRange(from, i);

            if (IsOrigin(segment, i) && !Calls[i].NoBoarding)
                boarding = i;
        }

        throw ExplainMissingRide(segment, field, canBoard: boarding is not null);
    }

    public double Km(LegRange legs) => Calls[legs.To].Km - Calls[legs.From].Km;

    public Run ToContract(Train train) =>
        new(Id, Name, Status, ExpectedCalls(), Coaches)
        {
            Charted = IsCharted,
            BlockedSeats = [.. BlockedSeats.Select(train.NameOf)],
        };

    public RunEvent ToEvent(DateTimeOffset now) =>
        new()
        {
            RunId = Id,
            Version = ScheduleVersion,
            OccurredAt = now,
            Status = Status,
            Stops = ExpectedCalls(),
        };

    /// <summary>
    /// Fills in distances: as the crow flies between stops, or at 100 km/h where a position is missing.
    /// </summary>
    public static List<Call> WithDistances(IEnumerable<Call> calls)
    {
        var measured = new List<Call>();
        foreach (var call in calls)
        {
            var km = measured is [.., var previous] ? previous.Km + KmBetween(previous, call) : 0;
            measured.Add(call with { Km = Math.Round(km, 3) });
        }

        return measured;
    }

    private static double KmBetween(Call previous, Call call)
    {
        const int AssumedKmPerHour = 100;
        if (previous.Position is { } from && call.Position is { } to)
            return new GeoPoint(from.Lat, from.Lon).MetersTo(new GeoPoint(to.Lat, to.Lon)) / 1000;

        return (call.Arrival - previous.Departure).TotalHours * AssumedKmPerHour;
    }

    private bool IsOrigin(Segment segment, int call) =>
        Calls[call].IsAt(segment.From) && (segment.FromCall is null || segment.FromCall == call);

    private BadInputException ExplainMissingRide(Segment segment, string field, bool canBoard)
    {
        var origin = Quoted.Text(segment.From);
        var destination = Quoted.Text(segment.To);
        var firstVisit = Enumerable.Range(0, Calls.Count).FirstOrDefault(call => IsOrigin(segment, call), -1);
        if (firstVisit < 0)
        {
            var position = segment.FromCall is null ? "" : " at that position";
            return new BadInputException($"{field}from", $"this run does not call at {origin}{position}.");
        }

        if (!Calls.Any(call => call.IsAt(segment.To)))
            return new BadInputException($"{field}to", $"this run does not call at {destination}.");

        if (!Calls.Skip(firstVisit + 1).Any(call => call.IsAt(segment.To)))
            return new BadInputException($"{field}to", $"{destination} does not come after {origin} on this run.");

        return canBoard
            ? new BadInputException($"{field}to", $"passengers may not leave the train at {destination}.")
            : new BadInputException($"{field}from", $"passengers may not board at {origin}.");
    }

    private List<RunCall> ExpectedCalls() =>
        [
            .. Calls.Select(call => new RunCall(
                call.Station,
                call.Name,
                call.ExpectedArrival,
                call.ExpectedDeparture,
                call.DelayMinutes,
                call.Position
            )),
        ];
}
