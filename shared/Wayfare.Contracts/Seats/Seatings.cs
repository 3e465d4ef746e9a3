namespace Wayfare.Contracts;

/// <summary>How many more passengers can each have one seat. <paramref name="Available"/> counts the class asked for, or both.</summary>
public sealed record Availability(int Available, int SecondClass, int FirstClass, int WheelchairPlaces);

/// <summary>A live ticket on a run. One with seat changes is listed once for each seat.</summary>
public sealed record RunTicket(string Id, string BookingId, string From, string To, string? Seat, int FromCall, int ToCall);

public sealed record ManifestEntry(string TicketId, string BookingId, BookingStatus Status, string? Name, string From, string To, string? Seat, int Class, bool Wheelchair);

/// <param name="IsOpen">Whether it can be picked for the stretch asked for.</param>
public sealed record MapSeat(string Seat, int Row, int Column, bool IsWindow, bool IsAisle, bool IsWheelchairPlace, bool IsBlocked, bool IsOpen);

public sealed record MapCoach(string Number, int Class, bool Quiet, int SeatsPerRow, IReadOnlyList<MapSeat> Seats);

public sealed record SeatMap(IReadOnlyList<MapCoach> Coaches);

public sealed record LegLoad(string From, string To, int Tickets, int Seats);

/// <param name="Waiting">The bookings on the waiting list, first come first.</param>
/// <param name="Unseated">How many tickets have lost their seat to a withdrawn coach.</param>
public sealed record RunLoad(IReadOnlyList<LegLoad> Legs, IReadOnlyList<WaitingBooking> Waiting, int Unseated);

public sealed record WaitingBooking(string BookingId, string From, string To, int Passengers);

/// <summary>Names whole coaches, single seats, or both.</summary>
public sealed record SeatSelection(IReadOnlyList<string>? Coaches = null, IReadOnlyList<string>? Seats = null);

/// <param name="Moved">Tickets that were told a seat and now have another.</param>
/// <param name="LeftOver">Tickets that have no seat. They get the next that falls free, or a full refund.</param>
public sealed record Reseated(IReadOnlyList<MovedTicket> Moved, IReadOnlyList<RunTicket> LeftOver);

public sealed record MovedTicket(string Id, string BookingId, string? OldSeat, string Seat);
