using Npgsql;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Storage;

/// <summary>The JSON in <c>runs.document</c>.</summary>
internal sealed record StoredRun(
    string Id,
    string? Name,
    IReadOnlyList<StoredCall> Calls,
    IReadOnlyList<Coach> Coaches,
    string? Timetable,
    string Tariff,
    int ChartMinutesBefore,
    RunStatus Status,
    bool IsCharted,
    IReadOnlyList<int> BlockedSeats,
    long ScheduleVersion
)
{
    public static StoredRun From(RunDefinition run) =>
        new(
            run.Id,
            run.Name,
            [.. run.Calls.Select(StoredCall.From)],
            run.Coaches,
            run.Timetable,
            run.Tariff,
            run.ChartMinutesBefore,
            run.Status,
            run.IsCharted,
            run.BlockedSeats,
            run.ScheduleVersion
        );

    /// <summary>Reads a row whose first column is the document.</summary>
    public static RunDefinition ReadDefinition(NpgsqlDataReader row) => row.GetDocument<StoredRun>(0).ToDefinition();

    public RunDefinition ToDefinition() =>
        new(Id, Name, [.. Calls.Select(call => call.ToCall())], Coaches)
        {
            Timetable = Timetable,
            Tariff = Tariff,
            ChartMinutesBefore = ChartMinutesBefore,
            Status = Status,
            IsCharted = IsCharted,
            BlockedSeats = BlockedSeats,
            ScheduleVersion = ScheduleVersion,
        };
}

internal sealed record StoredCall(
    string Station,
    DateTimeOffset Arrival,
    DateTimeOffset Departure,
    string? Name,
    string? Parent,
    Position? Position,
    double Km,
    bool NoBoarding,
    bool NoLeaving,
    int TransferSeconds,
    int DelayMinutes
)
{
    public static StoredCall From(Call call) =>
        new(
            call.Station,
            call.Arrival,
            call.Departure,
            call.Name,
            call.Parent,
            call.Position,
            call.Km,
            call.NoBoarding,
            call.NoLeaving,
            call.TransferSeconds,
            call.DelayMinutes
        );

    public Call ToCall() =>
        new(Station, Arrival, Departure)
        {
            Name = Name,
            Parent = Parent,
            Position = Position,
            Km = Km,
            NoBoarding = NoBoarding,
            NoLeaving = NoLeaving,
            TransferSeconds = TransferSeconds,
            DelayMinutes = DelayMinutes,
        };
}
