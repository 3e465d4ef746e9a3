namespace Wayfare.Seats.Engine;

/// <summary>One call of the trip at this position of the list.</summary>
/// <param name="Trip">The trip's position in the list.</param>
/// <param name="Call">The call's position in the trip.</param>
public readonly record struct TripCall(int Trip, int Call);

/// <summary>Decides changes of trains that depend on the trains, such as timed, forbidden and in-seat ones.</summary>
public interface IChangeRules
{
    /// <summary>
    /// The ways to other stations. Their times, and those of the calls, are then only the least that any change takes.
    /// </summary>
    IEnumerable<Footpath> PathsFrom(string station);

    /// <summary>Whether a passenger who leaves a train at one call can board another at the other.</summary>
    bool Allows(TripCall arrival, TripCall departure);
}
