using System.Text.Json;
using Wayfare.Seats.Holds;

namespace Wayfare.Seats.Bookings;

internal static class BookingRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var bookings = v1.MapGroup("/bookings").WithTags("Bookings").Allow(Role.Seller);
        bookings.MapPost("", (Posted<BookSeats> request, BookingDesk desk) => desk.BookAsync(request.Operation, request.Body))
            .WithSummary("Book seats").Produces<Booking>(201);
        bookings.MapGet("", ListAsync)
            .WithSummary("List bookings").Produces<Page<Booking>>();
        bookings.MapGet("/{id}", (string id, Caller caller, BookingFinder finder) => finder.GetAsync(caller, id))
            .WithSummary("Get a booking").Produces<Booking>();
        bookings.MapPost("/{id}/confirm", (string id, Posted request, HoldDesk desk) => desk.ConfirmAsync(request.Operation, id))
            .WithSummary("Confirm a hold").Produces<Booking>();
        bookings.MapPost("/{id}/cancel", (string id, Posted<CancelBooking> request, CancellationDesk desk) => desk.CancelAsync(request.Operation, request.Body with { BookingId = id }))
            .WithSummary("Cancel a booking, or some of its tickets").Produces<Booking>();
        bookings.MapPost("/{id}/exchange", (string id, Posted<ExchangeBooking> request, ExchangeDesk desk) => desk.ExchangeAsync(request.Operation, id, request.Body))
            .WithSummary("Move a booking to another journey").Produces<Booking>();
        bookings.MapPost("/{id}/erase-names", (string id, Posted<EraseNames> request, NameEraser eraser) => eraser.EraseAsync(request.Operation, id, request.Body))
            .WithSummary("Erase passengers' names").Produces<Booking>();
    }

    private static Task<Answer> ListAsync(ListRequest list, string? status, Store<SeatsDb> store)
    {
        var wanted = Enum.GetValues<BookingStatus>().Where(known => status is null || known.ToString().Equals(status, StringComparison.OrdinalIgnoreCase)).ToList();
        Check.That(wanted.Count > 0, "status", "must be one of held, confirmed, waitlisted, cancelled, expired.");
        return store.ListAsync(list, db => db.Bookings.Where(row => wanted.Contains(row.Status)), row => Document.Read<JsonElement>(row.Document));
    }
}
