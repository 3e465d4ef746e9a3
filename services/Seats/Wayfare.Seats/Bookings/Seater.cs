using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Bookings;

/// <param name="MayUpgrade">Whether first class may be sold when second is full.</param>
internal readonly record struct SeatingTerms(bool MayUpgrade, bool AllowsSeatChanges);

/// <summary>Carries seats between a booking's tickets and the runs' seat plans.</summary>
internal static class Seater
{
    /// <summary>Seats the booking's live tickets on all of these stages, or on none.</summary>
    public static (Booking Booking, Answer? Refusal) TrySeat(RunTurn turn, Booking booking, IReadOnlyList<Stage> stages, SeatingTerms terms)
    {
        var marks = stages.Select(stage => stage.Run.Plan.Mark).ToArray();
        var seated = booking;
        foreach (var stage in stages)
        {
            var tickets = booking.LiveTickets().Where(ticket => ticket.RunId == stage.Run.Id).ToList();
            if (tickets.Count == 0)
                continue;
            var outcome = Sell(stage, booking, tickets, terms);
            if (outcome is not Sold sold)
            {
                for (var i = 0; i < marks.Length; i++)
                    stages[i].Run.Plan.UndoTo(marks[i]);
                return (booking, Refusal(stage, outcome));
            }

            for (var i = 0; i < tickets.Count; i++)
            {
                foreach (var handle in sold.Tickets[i])
                    stage.Run.SetKey(handle, TicketKey.Of(tickets[i]));
            }

            seated = Describe(seated, stage.Run, ticket => sold.Tickets[tickets.FindIndex(other => other.Id == ticket.Id)]);
        }

        foreach (var stage in stages)
            turn.MarkChanged(stage.Run.Id);
        return (seated, null);
    }

    /// <summary>Frees exactly these tickets' legs.</summary>
    public static void Release(RunTurn turn, RunState run, IEnumerable<Ticket> tickets)
    {
        var keys = tickets.Where(ticket => ticket.RunId == run.Id).Select(TicketKey.Of).ToHashSet();
        if (keys.Count == 0)
            return;
        var booking = keys.First().Booking;
        foreach (var handle in run.HandlesOf(id => id == booking).Where(ticket => keys.Contains(ticket.Key)).SelectMany(parts => parts))
            run.Plan.Release(handle);
        turn.MarkChanged(run.Id);
    }

    /// <summary>Tells the bookings of these tickets where they now sit.</summary>
    public static async Task AnnounceSeatsAsync(RunTurn turn, RunState run, IEnumerable<int> handles, Func<Booking, string?> reason)
    {
        var ids = handles.Select(handle => run.KeyOf(handle).Booking).ToHashSet();
        if (ids.Count == 0)
            return;
        var seats = run.HandlesOf(ids.Contains);
        foreach (var booking in await BookingShelf.LoadAsync(turn, ids.Select(id => id.ToString())))
        {
            var seated = Describe(booking, run, ticket => seats[TicketKey.Of(ticket)]);
            BookingShelf.Record<SeatsAssigned>(turn, seated, reason(booking));
        }

        turn.MarkChanged(run.Id);
    }

    /// <summary>The seat that a passenger picked for one segment.</summary>
    public static int? PickedSeat(Passenger passenger, int segment, Train train, int position)
    {
        if ((passenger.Seats?[segment] ?? passenger.Seat) is not { } name)
            return null;
        var seat = train.FindSeat(name) ?? throw new BadInputException($"passengers[{position}].seat", $"this train has no seat {Quoted.Text(name)}. Seats are named coach-number, such as \"1-12\".");
        Check.That(!Train.IsWheelchair(train.PoolOf(seat)) || passenger.Wheelchair == true, $"passengers[{position}].seat", "is a wheelchair place, which goes only to a passenger with \"wheelchair\": true.");
        return seat;
    }

    private static SaleOutcome Sell(Stage stage, Booking booking, List<Ticket> tickets, SeatingTerms terms)
    {
        var (run, plan) = (stage.Run, stage.Run.Plan);
        var segment = booking.Segments.Index().First(entry => entry.Item.RunId == run.Id).Index;
        var travellers = tickets.ConvertAll(ticket => TravellerOf(booking, ticket, segment, run.Train));
        var request = new SeatRequest(stage.Legs, travellers)
        {
            IsFirstClass = tickets[0].Class == 1,
            IsFlexible = booking.Seating == Seating.Flexible && !run.Definition.IsCharted,
            AllowsSeatChanges = terms.AllowsSeatChanges,
        };
        var outcome = Sales.Sell(plan, request);
        if (outcome is Sold || !terms.MayUpgrade || request.IsFirstClass || booking.Seating == Seating.Chosen)
            return outcome;
        return Sales.Sell(plan, request with { IsFirstClass = true }) is var upgraded and not LegFull ? upgraded : outcome;
    }

    private static Traveller TravellerOf(Booking booking, Ticket ticket, int segment, Train train)
    {
        var passenger = booking.Passengers[ticket.Passenger];
        var wishes = passenger.Place switch { SeatPlace.Window => Wishes.Window, SeatPlace.Aisle => Wishes.Aisle, _ => Wishes.None } | (passenger.Quiet == true ? Wishes.Quiet : Wishes.None);
        return new Traveller(wishes, passenger.Wheelchair == true, booking.Seating == Seating.Chosen ? PickedSeat(passenger, segment, train, ticket.Passenger) : null);
    }

    private static Booking Describe(Booking booking, RunState run, Func<Ticket, IEnumerable<int>> handlesOf)
    {
        var told = new List<int>();
        var tickets = booking.Tickets.ToArray();
        for (var i = 0; i < tickets.Length; i++)
        {
            if (tickets[i].RunId != run.Id || !tickets[i].Status.IsLive())
                continue;
            var parts = handlesOf(tickets[i]).Select(handle => run.Plan[handle]).ToList();
            parts.Sort((one, other) => one.Legs.From - other.Legs.From);
            var seat = parts.TrueForAll(part => part.IsSeated) ? run.ToldSeat(parts[0]) : null;
            var unmet = seat is null ? Wishes.None : run.Train.Unmet(parts[0].Seat, parts[0].Wishes);
            tickets[i] = tickets[i] with
            {
                Seat = seat,
                Class = Train.IsFirstClass(parts[0].Pool) ? 1 : 2,
                SeatChanges = seat is null || parts.Count == 1 ? null : [.. parts.Skip(1).Select(part => new SeatChange(run.Definition.Calls[part.Legs.From].Station, run.Train.NameOf(part.Seat)))],
                UnmetWishes = unmet == Wishes.None ? null : unmet.ToString().ToLowerInvariant().Split(", "),
            };
            if (seat is not null)
                told.Add(parts[0].Seat);
        }

        Grouping? grouping = told.Count < 2 ? null : run.Train.ClosenessOf(told) switch { Closeness.SideBySide => Grouping.SideBySide, Closeness.SameCoach => Grouping.SameCoach, _ => Grouping.Split };
        return booking with { Tickets = tickets, Segments = [.. booking.Segments.Select(segment => segment.RunId == run.Id && segment.Grouping != grouping ? segment with { Grouping = grouping } : segment)] };
    }

    /// <summary>A <c>now</c> request moves flexible tickets out of its way as a flexible one would, so where it is refused, so is that.</summary>
    private static Answer Refusal(Stage stage, SaleOutcome outcome)
    {
        var (runId, calls) = (stage.Run.Id, stage.Run.Definition.Calls);
        return outcome switch
        {
            SeatTaken taken => Problem.Conflict("seat-taken", $"Seat {stage.Run.Train.NameOf(taken.Seat)} is not free for this ride.", new { runId, seat = stage.Run.Train.NameOf(taken.Seat) }),
            LegFull full => Problem.Conflict(
                "sold-out",
                $"Too few seats are left between {Quoted.Text(calls[full.Leg].Station)} and {Quoted.Text(calls[full.Leg + 1].Station)}.",
                new { runId, fullLeg = new { from = calls[full.Leg].Station, to = calls[full.Leg + 1].Station }, flexibleWouldSucceed = false, seatChangeWouldSucceed = false }),
            _ => Problem.Conflict(
                "sold-out",
                "No single seat is free for the whole ride, but every leg has room. Book with \"allowSeatChanges\": true to take the fewest changes of seat.",
                new { runId, flexibleWouldSucceed = false, seatChangeWouldSucceed = true }),
        };
    }
}
