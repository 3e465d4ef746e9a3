namespace Wayfare.Contracts;

/// <summary>A place on Earth in WGS 84 degrees.</summary>
public sealed record Position(double Lat, double Lon);

/// <summary>A sum in whole minor units (cents) of an ISO 4217 currency.</summary>
public sealed record Money(long Amount, string Currency);

/// <summary>One page of a list. Pass <paramref name="Next"/> as <c>?cursor=</c> for the following page; it is null on the last.</summary>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next)
{
    /// <summary>On lists of bookings, orders and tours: pass it as <c>?changedSince=</c> to get what changed after this answer.</summary>
    public string? ChangeCursor { get; init; }
}
