using Wayfare.Seats.Runs;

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
            if (passenger.Name?.Length > Check.MaxTextLength)
                Check.Text(passenger.Name, $"passengers[{i}].name");
            if (passenger.Seats is not null)
                Check.Count(passenger.Seats, $"passengers[{i}].seats", request.Segments.Count, request.Segments.Count);
            if (PicksSeat(passenger) != isChosen)
                throw new BadInputException($"passengers[{i}].seat", isChosen ? "is needed: with seating \"chosen\", every passenger names a seat." : "can be named only with seating \"chosen\".");
        }
    }

    public static Booking Of(BookSeats request, Stage[] stages, string owner, DateTimeOffset now)
    {
        var id = RoutedId.New(stages[0].Run.Id, now);
        var tickets = new List<Ticket>(stages.Length * request.Passengers.Count);
        foreach (var (segment, stage) in stages.Index())
        {
            foreach (var (position, passenger) in request.Passengers.Index())
            {
                var picked = Seater.PickedSeat(passenger, segment, stage.Run.Train, position);
                var travelClass = picked is { } seat ? (Train.IsFirstClass(stage.Run.Train.PoolOf(seat)) ? 1 : 2) : request.Class ?? Trains.DefaultClass(stage.Run.Definition.Coaches);
                if (travelClass != (request.Class ?? travelClass))
                    throw new BadInputException($"passengers[{position}].seat", $"is in class {travelClass}, not in the class asked for.");
                tickets.Add(TicketOf(TicketKey.IdOf(id, tickets.Count + 1), stage, position, travelClass));
            }
        }

        return new Booking
        {
            Id = id,
            Status = BookingStatus.Confirmed,
            Owner = owner,
            Reference = request.Reference,
            Seating = SeatingOf(request),
            Segments = Array.ConvertAll(stages, stage => stage.Segment()),
            Passengers = request.Passengers,
            Tickets = tickets,
        };
    }

    public static Ticket TicketOf(string id, Stage stage, int passenger, int travelClass) =>
        new(id, stage.Run.Id, stage.From.Station, stage.To.Station, Seat: null, BookingStatus.Confirmed) { Passenger = passenger, Class = travelClass };

    private static Seating SeatingOf(BookSeats request) => request.Seating ?? (request.Passengers.Any(PicksSeat) ? Seating.Chosen : Seating.Now);

    private static bool PicksSeat(Passenger passenger) => passenger.Seat is not null || passenger.Seats is not null;
}
