namespace Wayfare.Contracts;

/// <summary>A place on Earth in WGS 84 degrees.</summary>
/// <param name="Lat">Degrees north, from -90 to 90.</param>
/// <param name="Lon">Degrees east, from -180 to 180.</param>
public sealed record Position(double Lat, double Lon);

/// <summary>A sum in whole minor units (cents) of an ISO 4217 currency.</summary>
/// <param name="Amount">In minor units.</param>
/// <param name="Currency">Such as <c>EUR</c>.</param>
public sealed record Money(long Amount, string Currency);

/// <summary>
/// One page of a list. Pass <paramref name="Next"/> as <c>?cursor=</c> for the following page; it is null on the last.
/// </summary>
/// <param name="Items">This page's entries.</param>
/// <param name="Next">Null on the last page.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, string? Next)
{
    /// <summary>
    /// On lists of bookings, orders and tours: pass it as <c>?changedSince=</c> to get what changed after this answer.
    /// </summary>
    public string? ChangeCursor { get; init; }
}
