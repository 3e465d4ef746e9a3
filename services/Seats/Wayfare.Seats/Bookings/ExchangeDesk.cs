using Wayfare.Seats.Fares;
using Wayfare.Seats.Runs;
using Wayfare.Seats.Waiting;

namespace Wayfare.Seats.Bookings;

/// <summary>Moves a booking to another journey. The new seats are taken before the old are freed, so a refusal leaves it as it was.</summary>
internal sealed class ExchangeDesk(BookingFinder bookings, RunFinder runs)
{
    public Task<Answer> ExchangeAsync(Operation operation, string id, ExchangeBooking request)
    {
        Itinerary.Validate(request.Segments);
        Check.That(request.Seating != Seating.Chosen, "seating", "must be now or flexible in an exchange.");
        return bookings.WriteAsync(operation, id, (turn, booking) => DecideAsync(turn, booking, request), request.Segments.Select(segment => segment.RunId));
    }

    private async ValueTask<Answer> DecideAsync(RunTurn turn, Booking booking, ExchangeBooking request)
    {
        if (booking.Status != BookingStatus.Confirmed)
            return Problem.Conflict("not-confirmed", "Only a confirmed booking can be exchanged. Cancel this one and book again.");
        var (stages, refusal) = await Itinerary.ResolveAsync(turn, runs, request.Segments);
        if (refusal is not null)
            return refusal;
        var old = await Itinerary.OfAsync(turn, booking);
        var kept = stages.Intersect(old).Where(stage => booking.LiveTickets().Any(ticket => ticket.RunId == stage.Run.Id && ticket.Class == (request.Class ?? ticket.Class))).ToList();
        var (added, dropped) = (stages.Except(kept).ToList(), old.Except(kept).ToList());
        if ((Itinerary.WhyNotOnSale(added, turn.Now) ?? Itinerary.WhyNotConnected(stages)) is { } unsellable)
            return unsellable;
        var givenUp = booking.LiveTickets().Where(ticket => dropped.Exists(stage => stage.Run.Id == ticket.RunId)).ToList();
        if (added.Count + dropped.Count == 0)
            return BookingShelf.Show(booking);
        var pricing = await Pricing.ForAsync(turn, stages);
        Check.That(pricing.Currency == booking.Price.Currency, "segments", $"are priced in {pricing.Currency}, and the booking in {booking.Price.Currency}.");

        var (exchanged, soldOut) = Seater.TrySeat(turn, Redraft(booking, request, stages, kept), added, new SeatingTerms(MayUpgrade: false, request.AllowSeatChanges == true));
        if (soldOut is not null)
            return soldOut;
        dropped.ForEach(stage => Seater.Release(turn, stage.Run, givenUp));

        // A train that has left is paid for all the same, unless a delay made the passengers miss it.
        var forfeited = Itinerary.FirstMissedChange(old) >= 0 ? [] : givenUp.FindAll(ticket => dropped.Exists(stage => stage.Run.Id == ticket.RunId && stage.From.ExpectedDeparture < turn.Now));
        var answer = BookingShelf.Record<BookingRetimed>(turn, Reprice(booking, exchanged, pricing, [.. givenUp.Except(forfeited)]), "exchanged");
        await WaitingList.OfferAsync(turn, dropped);
        return answer;
    }

    private static Booking Redraft(Booking booking, ExchangeBooking request, Stage[] stages, List<Stage> kept)
    {
        var number = booking.Tickets.Max(ticket => TicketKey.Of(ticket).Number);
        var travelling = booking.LiveTickets().DistinctBy(ticket => ticket.Passenger).ToList();
        var travelClass = request.Class ?? travelling[0].Class;
        var tickets = stages.SelectMany(stage => kept.Contains(stage)
            ? booking.Tickets.Where(ticket => ticket.RunId == stage.Run.Id)
            : travelling.Select(ticket => BookingDraft.TicketOf(TicketKey.IdOf(booking.Id, ++number), stage, ticket.Passenger, Math.Min(travelClass, Trains.DefaultClass(stage.Run.Definition.Coaches)))));
        return booking with
        {
            Seating = request.Seating ?? (booking.Seating == Seating.Chosen ? Seating.Now : booking.Seating),
            Segments = [.. stages.Select(stage => kept.Contains(stage) ? booking.Segments.First(segment => segment.RunId == stage.Run.Id) : stage.Segment())],
            Passengers = [.. booking.Passengers.Select(passenger => passenger with { Seat = null, Seats = null })],
            Tickets = [.. tickets],
        };
    }

    /// <summary>The price moves by the difference in fares. What vouchers took off the old tickets comes off the new.</summary>
    private static Booking Reprice(Booking before, Booking exchanged, Pricing pricing, List<Ticket> credited)
    {
        var added = exchanged.Tickets.ExceptBy(before.Tickets.Select(ticket => ticket.Id), ticket => ticket.Id).Select(ticket => ticket with { Fare = pricing.Fare(exchanged, ticket) }).ToList();
        var cost = Math.Max(0, added.Sum(ticket => ticket.Fare) - credited.Sum(ticket => ticket.Fare - ticket.Paid));
        var shares = Tariff.Share(cost, added.ConvertAll(ticket => ticket.Fare));
        var priced = added.Select((ticket, i) => ticket with { Paid = shares[i] }).ToDictionary(ticket => ticket.Id);
        return exchanged with
        {
            Tickets = [.. exchanged.Tickets.Select(ticket => priced.GetValueOrDefault(ticket.Id, ticket))],
            Price = before.Price with { Amount = before.Price.Amount + cost - credited.Sum(ticket => ticket.Paid) },
        };
    }
}
