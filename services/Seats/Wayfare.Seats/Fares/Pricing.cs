using Wayfare.Seats.Bookings;
using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Fares;

/// <summary>The stages of one journey with their tariffs.</summary>
internal sealed class Pricing(Stage[] stages, Tariff[] tariffs)
{
    public string Currency => tariffs[0].Currency;

    public int MaxVouchers => tariffs.Min(tariff => tariff.MaxVouchers);

    public int QuoteSeconds => tariffs.Min(tariff => tariff.QuoteSeconds);

    public static async ValueTask<Pricing> ForAsync(RunTurn turn, Stage[] stages, bool mustAgree = true)
    {
        var known = BookingShelf.Of(turn).Tariffs;
        var tariffs = new Tariff[stages.Length];
        for (var i = 0; i < stages.Length; i++)
        {
            var id = stages[i].Run.Definition.Tariff;
            tariffs[i] = known.GetValueOrDefault(id) ?? (known[id] = await Tariffs.RequireAsync(turn.Connection, id));
            if (mustAgree && tariffs[i].Currency != tariffs[0].Currency)
                throw new BadInputException("segments", $"are priced in {tariffs[0].Currency} and {tariffs[i].Currency}. Book them one by one.");
        }

        return new Pricing(stages, tariffs);
    }

    public long Fare(Booking booking, Ticket ticket)
    {
        var (i, passenger) = (StageOf(ticket), booking.Passengers[ticket.Passenger]);
        return tariffs[i].Fare(stages[i].Run.Definition.Km(stages[i].Legs), ticket.Class == 1, passenger.Type == PassengerType.Child, passenger.Railcard == true);
    }

    /// <param name="quoted">Each ticket's fare, if a quote holds them.</param>
    public Booking WithFares(Booking booking, IReadOnlyList<long>? quoted = null)
    {
        var tickets = booking.Tickets.ToArray();
        var total = 0L;
        for (var i = 0; i < tickets.Length; i++)
        {
            var fare = quoted?[i] ?? Fare(booking, tickets[i]);
            (tickets[i], total) = (tickets[i] with { Fare = fare, Paid = fare }, total + fare);
        }

        return booking with { Tickets = tickets, Price = new Money(total, Currency) };
    }

    /// <summary>By each train's rules, but in full where the railway has failed: no seat, a missed change, or a train gone from the timetable.</summary>
    public long Refund(IEnumerable<Ticket> tickets, DateTimeOffset now) => tickets.Sum(ticket =>
    {
        var i = StageOf(ticket);
        var (stage, missed) = (stages[i], Itinerary.FirstMissedChange(stages));
        var hasFailed = (missed >= 0 && i > missed) || stage.Run.Definition.Status != RunStatus.OnSale || HasNoSeat(stage.Run, TicketKey.Of(ticket));
        return hasFailed ? ticket.Paid : tariffs[i].Refund(ticket.Paid, stage.From.ExpectedDeparture - now, stage.To.DelayMinutes);
    });

    private static bool HasNoSeat(RunState run, TicketKey key) => run.Plan.UnseatedCount > 0 && run.HandlesOf(id => id == key.Booking)[key].Any(handle => !run.Plan[handle].IsSeated);

    private int StageOf(Ticket ticket) => Array.FindIndex(stages, stage => stage.Run.Id == ticket.RunId);
}
