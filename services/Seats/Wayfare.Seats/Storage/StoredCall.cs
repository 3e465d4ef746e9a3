using System.Text.Json.Serialization;
using Wayfare.Contracts;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Storage;

/// <summary>A call in <see cref="StoredRun"/>. What few calls have is left out of the others.</summary>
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
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Portion { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsDropped { get; init; }

    /// <summary>Format 1 has only <see cref="DelayMinutes"/>, for the arrival and the departure alike.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public StoredDelay? Delay { get; init; }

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
        )
        {
            Portion = call.Portion,
            IsDropped = call.IsDropped,
            Delay =
                call == call.AsTimetabled()
                    ? null
                    : new(call.DepartureDelayMinutes, call.ReportedMinutes, StoredPrediction.From(call.Prediction)),
        };

    public Call ToCall()
    {
        var delay = Delay ?? new StoredDelay(DelayMinutes, DelayMinutes == 0 ? null : DelayMinutes, Prediction: null);
        return new(Station, Arrival, Departure)
        {
            Name = Name,
            Parent = Parent,
            Position = Position,
            Km = Km,
            NoBoarding = NoBoarding,
            NoLeaving = NoLeaving,
            TransferSeconds = TransferSeconds,
            Portion = Portion,
            IsDropped = IsDropped,
            DelayMinutes = DelayMinutes,
            DepartureDelayMinutes = delay.DepartureMinutes,
            ReportedMinutes = delay.ReportedMinutes,
            Prediction = delay.Prediction?.ToPrediction(),
        };
    }
}

internal sealed record StoredDelay(int DepartureMinutes, int? ReportedMinutes, StoredPrediction? Prediction);

internal sealed record StoredPrediction(
    int? ArrivalMinutes,
    int? DepartureMinutes,
    bool IsSkipped,
    bool NoBoarding,
    bool NoLeaving,
    string? AssignedStop,
    bool IsOverruled
)
{
    public static StoredPrediction? From(Prediction? prediction) =>
        prediction is null
            ? null
            : new(
                prediction.ArrivalMinutes,
                prediction.DepartureMinutes,
                prediction.IsSkipped,
                prediction.NoBoarding,
                prediction.NoLeaving,
                prediction.AssignedStop,
                prediction.IsOverruled
            );

    public Prediction ToPrediction() =>
        new(ArrivalMinutes, DepartureMinutes)
        {
            IsSkipped = IsSkipped,
            NoBoarding = NoBoarding,
            NoLeaving = NoLeaving,
            AssignedStop = AssignedStop,
            IsOverruled = IsOverruled,
        };
}
