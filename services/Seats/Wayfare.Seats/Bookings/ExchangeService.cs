using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Fares;
using Wayfare.Seats.Lifecycle;
using Wayfare.Seats.SeatAssignment;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Bookings;

/// <summary>
/// Moves a booking to another journey. The new seats are taken before the old are freed, so a refusal leaves it as it
/// was.
/// </summary>
internal sealed class ExchangeService(BookingFinder bookings, RunFinder runs)
{
    public Task<Outcome<Serialized<Booking>>> ExchangeAsync(Operation operation, string id, ExchangeBooking request)
    {
        Itinerary.Validate(request.Segments);
        Check.That(request.Seating != Seating.Chosen, "seating", "must be now or flexible in an exchange.");
        var newRunIds = request.Segments.Select(segment => segment.RunId);
        return bookings.WriteAsync(
            operation,
            id,
            (context, booking) => DecideAsync(context, booking, request),
            newRunIds
        );
    }

    private static async Task<Outcome<Serialized<Booking>>> ApplyAsync(
        RunContext context,
        Booking booking,
        ExchangeBooking request,
        JourneyChange change
    )
    {
        var pricing = await Pricing.LoadAsync(context, change.New);
        Check.That(
            pricing.Currency == booking.Price.Currency,
            "segments",
            $"are priced in {pricing.Currency}, and the booking in {booking.Price.Currency}."
        );

        var terms = new SeatingTerms(MayUpgrade: false, request.AllowSeatChanges == true);
        var seated = SeatAssigner.TrySeat(context, Redraft(booking, request, change), change.Added, terms);
        if (seated.Refusal is { } soldOut)
            return soldOut;

        foreach (var segment in change.Dropped)
            SeatAssigner.Release(context, segment.Run, booking.LiveTickets());

        var repriced = Reprice(booking, seated.GetValue(), pricing, CreditedTickets(booking, change, context.Now));
        var saved = context.SaveBooking<BookingRetimed>(repriced, "exchanged");
        await WaitingList.OfferFreeSeatsAsync(context, change.Dropped.Select(segment => segment.Run));
        return saved;
    }

    /// <summary>
    /// The given-up tickets whose price counts towards the new ones. A train that has left is paid for all the same,
    /// unless a delay made the passengers miss it.
    /// </summary>
    private static List<Ticket> CreditedTickets(Booking booking, JourneyChange change, DateTimeOffset now)
    {
        var hasMissedChange = Itinerary.FirstMissedChange(change.Old) is not null;
        var runIds = change
            .Dropped.Where(segment => hasMissedChange || segment.From.ExpectedDeparture >= now)
            .Select(segment => segment.Run.Id)
            .ToHashSet();
        return [.. booking.LiveTickets().Where(ticket => runIds.Contains(ticket.RunId))];
    }

    private static Booking Redraft(Booking booking, ExchangeBooking request, JourneyChange change)
    {
        var lastNumber = booking.Tickets.Max(ticket => TicketKey.Of(ticket).Number);
        var oneForEachPassenger = booking.LiveTickets().DistinctBy(ticket => ticket.Passenger).ToList();
        var wantedClass = request.Class ?? oneForEachPassenger[0].Class;
        var segments = new List<BookedSegment>();
        var tickets = new List<Ticket>();
        foreach (var segment in change.New)
        {
            if (change.Kept.Contains(segment))
            {
                segments.Add(booking.SegmentOn(segment.Run.Id));
                tickets.AddRange(booking.Tickets.Where(ticket => ticket.RunId == segment.Run.Id));
                continue;
            }

            segments.Add(segment.ToBookedSegment());
            var travelClass = Math.Min(wantedClass, Trains.DefaultClass(segment.Run.Definition.Coaches));
            foreach (var old in oneForEachPassenger)
            {
                lastNumber++;
                var id = TicketKey.IdOf(booking.Id, lastNumber);
                tickets.Add(BookingDraft.CreateTicket(id, segment, old.Passenger, travelClass));
            }
        }

        // Seats picked on the old trains mean nothing on the new.
        var defaultSeating = booking.Seating == Seating.Chosen ? Seating.Now : booking.Seating;
        return booking with
        {
            Seating = request.Seating ?? defaultSeating,
            Segments = segments,
            Passengers = [.. booking.Passengers.Select(passenger => passenger with { Seat = null, Seats = null })],
            Tickets = tickets,
        };
    }

    /// <summary>
    /// The price moves by the difference in fares. What vouchers took off the old tickets comes off the new.
    /// </summary>
    private static Booking Reprice(Booking before, Booking exchanged, Pricing pricing, List<Ticket> credited)
    {
        var added = exchanged
            .Tickets.ExceptBy(before.Tickets.Select(ticket => ticket.Id), ticket => ticket.Id)
            .Select(ticket => ticket with { Fare = pricing.Fare(exchanged, ticket) })
            .ToList();
        var discount = credited.Sum(ticket => ticket.Fare - ticket.Paid);
        var cost = Math.Max(0, added.Sum(ticket => ticket.Fare) - discount);
        var shares = Tariff.Share(cost, added.ConvertAll(ticket => ticket.Fare));
        var pricedById = added
            .Select((ticket, i) => ticket with { Paid = shares[i] })
            .ToDictionary(ticket => ticket.Id);
        var price = before.Price.Amount + cost - credited.Sum(ticket => ticket.Paid);
        return exchanged with
        {
            Tickets = [.. exchanged.Tickets.Select(ticket => pricedById.GetValueOrDefault(ticket.Id, ticket))],
            Price = before.Price with { Amount = price },
        };
    }

    private static bool HasTicketsFor(Booking booking, RunSegment segment, int? travelClass) =>
        booking
            .LiveTickets()
            .Any(ticket => ticket.RunId == segment.Run.Id && (travelClass is null || ticket.Class == travelClass));

    private async ValueTask<Outcome<Serialized<Booking>>> DecideAsync(
        RunContext context,
        Booking booking,
        ExchangeBooking request
    )
    {
        if (booking.Status != BookingStatus.Confirmed)
            return Refusal.Conflict(
                "not-confirmed",
                "Only a confirmed booking can be exchanged. Cancel this one and book again."
            );

        var resolved = await runs.ResolveAsync(context, request.Segments);
        if (resolved.Refusal is { } unknownRun)
            return unknownRun;

        var segments = resolved.GetValue();
        var old = await context.LoadSegmentsAsync(booking);
        var kept = segments.Intersect(old).Where(segment => HasTicketsFor(booking, segment, request.Class));
        var change = new JourneyChange(old, segments, [.. kept]);

        var notSellable = Itinerary.WhyNotOnSale(change.Added, context.Now) ?? Itinerary.WhyNotConnected(segments);
        if (notSellable is not null)
            return notSellable;

        if (change.Added.Count == 0 && change.Dropped.Count == 0)
            return new Serialized<Booking>(booking);

        return await ApplyAsync(context, booking, request, change);
    }

    /// <param name="Kept">The segments of both journeys whose tickets stay as they are.</param>
    private sealed record JourneyChange(RunSegment[] Old, RunSegment[] New, List<RunSegment> Kept)
    {
        public List<RunSegment> Added { get; } = [.. New.Except(Kept)];

        public List<RunSegment> Dropped { get; } = [.. Old.Except(Kept)];
    }
}
