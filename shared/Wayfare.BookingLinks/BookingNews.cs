using Wayfare.Hosting;

namespace Wayfare.BookingLinks;

/// <summary>One event about a booking, or about an order placed on it.</summary>
/// <param name="OrderId">Null for an event about the booking itself.</param>
internal sealed record BookingNews(
    string BookingId,
    string? OrderId,
    long Version,
    byte[] Body,
    DateTimeOffset KeepUntil,
    Operation Cause
)
{
    public static readonly TimeSpan KeptAfterArrival = TimeSpan.FromDays(90);
}
