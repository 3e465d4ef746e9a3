namespace Wayfare.Seats.Engine;

/// <summary>The rest of a journey, from boarding one train to the destination.</summary>
internal sealed record Onward(long DepartureSeconds, long ArrivalSeconds, Ride Ride, Onward? Next)
{
    public bool Uses(int trip) => Ride.Trip == trip || Next?.Uses(trip) == true;

    public IEnumerable<Ride> Rides() => (Next?.Rides() ?? []).Prepend(Ride);
}
