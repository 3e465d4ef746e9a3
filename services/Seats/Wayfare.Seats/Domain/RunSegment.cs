using Wayfare.Contracts;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Domain;

/// <summary>The stretch of one run that a booking rides.</summary>
internal sealed record RunSegment(RunState Run, LegRange Legs)
{
    public Call From => Run.Definition.Calls[Legs.From];

    public Call To => Run.Definition.Calls[Legs.To];

    /// <summary>Why it cannot be ridden, if it cannot: one of <see cref="BreakReasons"/>.</summary>
    public string? Disruption =>
        Run.Definition switch
        {
            { IsCancelled: true } or { Reason: Withdrawals.CancelledInFeed } => BreakReasons.RunCancelled,
            { Reason: Withdrawals.MatchInDoubt } => BreakReasons.RunInDoubt,
            { Reason: not null } => BreakReasons.RunWithdrawn,
            _ => From.AllowsBoarding && To.AllowsLeaving ? null : BreakReasons.StopSkipped,
        };

    /// <summary>Whether the passengers are on the train, or have made this ride.</summary>
    public bool HasBegun(DateTimeOffset now) =>
        Run.Definition.Status == RunStatus.OnSale && From.AllowsBoarding && From.ExpectedDeparture < now;

    public BookedSegment ToBookedSegment() =>
        new(Run.Id, From.Station, To.Station, From.ExpectedDeparture, To.ExpectedArrival)
        {
            FromCall = Legs.From,
            ToCall = Legs.To,
            Disruption = Disruption,
            AssignedFrom = From.Prediction?.AssignedStop,
            AssignedTo = To.Prediction?.AssignedStop,
        };
}
