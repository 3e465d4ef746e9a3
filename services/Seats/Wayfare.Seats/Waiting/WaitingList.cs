using Wayfare.Seats.Bookings;
using Wayfare.Seats.Holds;
using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Waiting;

/// <summary>
/// First come, first served among the bookings that fit, each of them whole. Freed seats are offered in the
/// transaction that frees them, so that no newcomer can get in between.
/// </summary>
internal static class WaitingList
{
    public static Answer? WhyNotJoin(Booking booking, Stage[] stages, Answer soldOut)
    {
        if (Array.Exists(stages, stage => stage.Run.Waiting.Count >= SeatsLimits.WaitingPerRun))
            return Problem.Conflict("sold-out", $"The train is sold out, and its waiting list is full at {SeatsLimits.WaitingPerRun} bookings.");
        var wouldFitAnEmptyTrain = booking.Tickets
            .CountBy(ticket => (ticket.RunId, Pool: Train.PoolOf(ticket.Class == 1, booking.Passengers[ticket.Passenger].Wheelchair == true)))
            .All(need => need.Value <= stages.First(stage => stage.Run.Id == need.Key.RunId).Run.Plan.Capacity(need.Key.Pool));
        return wouldFitAnEmptyTrain ? null : soldOut;
    }

    public static Answer Join(RunTurn turn, Booking booking, Stage[] stages, BookSeats request)
    {
        foreach (var stage in stages)
        {
            stage.Run.SetWaiter(booking.Id, new Waiter(booking.Id, stage.Legs, booking.Passengers.Count, request.HoldSeconds, request.AllowSeatChanges == true));
            turn.MarkChanged(stage.Run.Id);
        }

        turn.SetTimer(HoldDesk.Timer, booking.Id, booking.Segments[0].Departure);
        return BookingShelf.Record<BookingWaitlisted>(turn, booking.WithStatus(BookingStatus.Waitlisted));
    }

    /// <summary>Follows a waiting booking that has given up tickets.</summary>
    public static void Recount(RunTurn turn, RunState run, Booking booking)
    {
        var passengers = booking.LiveTickets().Count(ticket => ticket.RunId == run.Id);
        run.SetWaiter(booking.Id, passengers == 0 ? null : run.Waiting[booking.Id] with { Passengers = passengers });
        turn.MarkChanged(run.Id);
    }

    public static async Task OfferAsync(RunTurn turn, IEnumerable<Stage> freed)
    {
        var runs = freed.Select(stage => stage.Run).Where(run => run.Definition.Status != RunStatus.Cancelled).ToList();

        // Other people's bookings are not the outcome of this request, so their events must not carry its correlation id.
        var request = turn.Operation;
        turn.Operation = request with { CorrelationId = null };

        // Those who lost their seat to a withdrawn coach have paid, so they come first.
        foreach (var run in runs)
            await Seater.AnnounceSeatsAsync(turn, run, Reseating.SeatTheUnseated(run.Plan), _ => "reseated");
        var queue = runs.SelectMany(run => run.Waiting.Values.Select(waiter => (Run: run, Waiter: waiter))).OrderBy(entry => entry.Waiter.BookingId, StringComparer.Ordinal).ToList();
        foreach (var (run, waiter) in queue)
        {
            if (run.Waiting.ContainsKey(waiter.BookingId) && Enum.GetValues<Pool>().Sum(pool => run.Plan.Room(pool, waiter.Legs)) >= waiter.Passengers)
                await TryPromoteAsync(turn, waiter);
        }

        turn.Operation = request;
    }

    private static async Task TryPromoteAsync(RunTurn turn, Waiter waiter)
    {
        var booking = await BookingShelf.LoadAsync(turn, waiter.BookingId);
        var stages = await Itinerary.OfAsync(turn, booking);
        if ((Itinerary.WhyNotOnSale(stages, turn.Now) ?? Itinerary.WhyNotConnected(stages)) is not null
            || Seater.TrySeat(turn, booking, stages, new SeatingTerms(MayUpgrade: false, waiter.AllowsSeatChanges)) is not (var seated, null))
        {
            return;
        }

        foreach (var stage in stages)
            stage.Run.SetWaiter(booking.Id, waiter: null);
        HoldDesk.ConfirmOrHold(turn, seated, waiter.HoldSeconds, "promoted");
    }
}
