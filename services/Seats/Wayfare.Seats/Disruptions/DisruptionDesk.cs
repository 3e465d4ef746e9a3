using Wayfare.Seats.Bookings;
using Wayfare.Seats.Runs;
using Wayfare.Seats.Vouchers;
using Wayfare.Seats.Waiting;

namespace Wayfare.Seats.Disruptions;

/// <summary>What an operator does when a coach or a whole train drops out.</summary>
internal sealed class DisruptionDesk(RunFinder runs)
{
    public Task<Answer> BlockAsync(Operation operation, string runId, SeatSelection selection, bool block) => runs.WriteAsync(operation, runId, async (turn, run) =>
    {
        var (plan, named) = (run.Plan, SeatsIn(selection, run.Train));
        List<int> blocked = [.. (block ? run.Definition.BlockedSeats.Union(named) : run.Definition.BlockedSeats.Except(named)).Order()];
        var before = plan.Tickets.ToDictionary(handle => handle, handle => plan[handle]);

        // A flexible ticket that moves within the witness notices nothing.
        var affected = Reseating.Block(plan, blocked).Where(handle => plan[handle].IsPinned || plan[handle].IsSeated != before[handle].IsSeated || plan[handle].Pool != before[handle].Pool).ToList();
        run.Definition = run.Definition with { BlockedSeats = blocked };
        turn.MarkChanged(run.Id);
        var leftOver = plan.Tickets.Where(handle => !plan[handle].IsSeated).Select(run.TicketOf).ToList();
        var unlucky = leftOver.Select(ticket => ticket.BookingId).ToHashSet();
        await Seater.AnnounceSeatsAsync(turn, run, affected, booking => unlucky.Contains(booking.Id) ? "no-seat" : "reseated");
        var moved =
            from handle in affected
            let ticket = run.TicketOf(handle)
            where ticket.Seat is not null
            select new MovedTicket(ticket.Id, ticket.BookingId, run.ToldSeat(before[handle]), ticket.Seat!);
        var answer = Answer.Ok(new Reseated([.. moved], leftOver));
        if (!block)
            await WaitingList.OfferAsync(turn, [new Stage(run, default)]);
        return answer;
    });

    /// <summary>A journey is sold whole, so it is cancelled whole, on its other trains too.</summary>
    public Task<Answer> CancelRunAsync(Operation operation, string runId) => runs.WriteAsync(operation, runId, async (turn, run) =>
    {
        if (run.Definition.Status == RunStatus.Cancelled)
            return Answer.Ok(run.Definition.View(run.Train));
        run.Definition = run.Definition with { Status = RunStatus.Cancelled, ScheduleVersion = run.Definition.ScheduleVersion + 1 };
        turn.MarkChanged(run.Id);
        turn.Publish<RunCancelled>(run.Definition.Event(turn.Now));
        var freed = new List<Stage>();
        foreach (var booking in await BookingShelf.LoadAsync(turn, run.BookingIds))
        {
            var tickets = booking.LiveTickets().ToList();
            await VoucherPurse.GiveBackAsync(turn, booking);
            BookingShelf.Record<BookingCancelled>(turn, await CancellationDesk.EndAsync(turn, booking, tickets, BookingStatus.Cancelled, tickets.Sum(ticket => ticket.Paid)), "run-cancelled");
            freed.AddRange(await Itinerary.OfAsync(turn, booking));
        }

        await WaitingList.OfferAsync(turn, freed.DistinctBy(stage => stage.Run));
        return Answer.Ok(run.Definition.View(run.Train));
    });

    private static List<int> SeatsIn(SeatSelection selection, Train train)
    {
        Check.That(selection.Coaches?.Count > 0 || selection.Seats?.Count > 0, "body", "needs \"coaches\" or \"seats\".");
        return
        [
            .. (selection.Coaches ?? []).Distinct().SelectMany(number => train.SeatsOf(train.FindCoach(number) ?? throw new BadInputException("coaches", $"this train has no coach {Quoted.Text(number)}."))),
            .. (selection.Seats ?? []).Select(name => train.FindSeat(name) ?? throw new BadInputException("seats", $"this train has no seat {Quoted.Text(name)}.")),
        ];
    }
}
