using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.SeatAssignment;

namespace Wayfare.Seats.Bookings;

/// <summary>Checks a request, and writes it out as a booking that has no seats or price yet.</summary>
internal static class BookingDraft
{
    public static void Validate(BookSeats request)
    {
        Itinerary.Validate(request.Segments);
        Check.Count(request.Passengers, "passengers", 1, SeatsLimits.Passengers);
        Check.Range(request.HoldSeconds, "holdSeconds", 1, SeatsLimits.HoldSeconds);
        Check.Count(request.Vouchers, "vouchers", 0, SeatsLimits.VouchersPerBooking);
        Check.Text(request.Reference, "reference");

        var isChosen = SeatingOf(request) == Seating.Chosen;
        foreach (var (i, passenger) in request.Passengers.Index())
        {
            // Testing first saves building a field's name for every passenger.
            if (passenger.Name?.Length > Check.MaxTextLength)
                Check.Text(passenger.Name, $"passengers[{i}].name");

            if (passenger.Seats is not null)
                Check.Count(passenger.Seats, $"passengers[{i}].seats", request.Segments.Count, request.Segments.Count);

            if (isChosen && !PicksSeat(passenger))
                throw new BadInputException(
                    $"passengers[{i}].seat",
                    "is needed: with seating \"chosen\", every passenger names a seat."
                );

            if (!isChosen && PicksSeat(passenger))
                throw new BadInputException($"passengers[{i}].seat", "can be named only with seating \"chosen\".");
        }
    }

    public static Booking Create(BookSeats request, RunSegment[] segments, string owner, DateTimeOffset now)
    {
        var id = RoutedId.New(segments[0].Run.Id, now);
        var tickets = new List<Ticket>(segments.Length * request.Passengers.Count);
        foreach (var (segmentIndex, segment) in segments.Index())
        {
            for (var passenger = 0; passenger < request.Passengers.Count; passenger++)
            {
                var travelClass = ClassOf(request, passenger, segmentIndex, segment.Run);
                tickets.Add(CreateTicket(TicketKey.IdOf(id, tickets.Count + 1), segment, passenger, travelClass));
            }
        }

        return new Booking
        {
            Id = id,
            Status = BookingStatus.Confirmed,
            Owner = owner,
            Reference = request.Reference,
            Rebook = request.Rebook == true ? true : null,
            Seating = SeatingOf(request),
            Segments = Array.ConvertAll(segments, segment => segment.ToBookedSegment()),
            Passengers = request.Passengers,
            Tickets = tickets,
        };
    }

    public static Ticket CreateTicket(string id, RunSegment segment, int passenger, int travelClass) =>
        new(id, segment.Run.Id, segment.From.Station, segment.To.Station, Seat: null, BookingStatus.Confirmed)
        {
            Passenger = passenger,
            Class = travelClass,
        };

    private static int ClassOf(BookSeats request, int passenger, int segmentIndex, RunState run)
    {
        if (SeatAssigner.PickedSeat(request.Passengers[passenger], segmentIndex, run.Train, passenger) is not { } seat)
            return request.Class ?? Trains.DefaultClass(run.Definition.Coaches);

        var seatClass = Train.IsFirstClass(run.Train.PoolOf(seat)) ? 1 : 2;
        if (request.Class is not null && request.Class != seatClass)
            throw new BadInputException(
                $"passengers[{passenger}].seat",
                $"is in class {seatClass}, not in the class asked for."
            );

        return seatClass;
    }

    private static Seating SeatingOf(BookSeats request) =>
        request.Seating ?? (request.Passengers.Any(PicksSeat) ? Seating.Chosen : Seating.Now);

    private static bool PicksSeat(Passenger passenger) => passenger.Seat is not null || passenger.Seats is not null;
}
