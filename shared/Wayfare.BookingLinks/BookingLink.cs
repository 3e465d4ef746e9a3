using Wayfare.Contracts;

namespace Wayfare.BookingLinks;

/// <summary>The newest that this service has heard of a booking and, in Tours, of the orders placed on it.</summary>
/// <param name="Booking">Null until one of its events has come.</param>
public sealed record BookingLink(BookingEvent? Booking, IReadOnlyList<OrderEvent> Orders);
