using Wayfare.Contracts;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Domain;

/// <summary>The stretch of one run that a booking rides.</summary>
internal sealed record RunSegment(RunState Run, LegRange Legs)
{
    public Call From => Run.Definition.Calls[Legs.From];

    public Call To => Run.Definition.Calls[Legs.To];

    public BookedSegment ToBookedSegment() =>
        new(Run.Id, From.Station, To.Station, From.ExpectedDeparture, To.ExpectedArrival)
        {
            FromCall = Legs.From,
            ToCall = Legs.To,
        };
}
