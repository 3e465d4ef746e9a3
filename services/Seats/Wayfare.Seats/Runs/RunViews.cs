namespace Wayfare.Seats.Runs;

/// <summary>What can be read of a run's seating.</summary>
internal static class RunViews
{
    /// <summary>The stretch that a query names; by default, the whole run.</summary>
    public static LegRange Stretch(RunDefinition run, string? from, string? to, int? fromCall) => from is null && to is null
        ? new LegRange(0, run.Calls.Count - 1)
        : run.LegsOf(new Segment(run.Id, from ?? run.Calls[0].Station, to ?? run.Calls[^1].Station) { FromCall = fromCall }, field: "");

    public static Availability Availability(RunState run, LegRange legs, int? travelClass, DateTimeOffset now)
    {
        if (run.Definition.Status != RunStatus.OnSale || run.Definition.Calls[legs.From].ExpectedDeparture < now)
            return new Availability(0, 0, 0, 0);
        var (second, first) = (Sales.Available(run.Plan, Pool.Second, legs), Sales.Available(run.Plan, Pool.First, legs));
        var wheelchair = Sales.Available(run.Plan, Pool.SecondWheelchair, legs) + Sales.Available(run.Plan, Pool.FirstWheelchair, legs);
        return new Availability(travelClass switch { 1 => first, 2 => second, _ => first + second }, second, first, wheelchair);
    }

    public static SeatMap SeatMap(RunState run, LegRange legs) => new([.. run.Train.Coaches.Select((coach, index) => new MapCoach(
        coach.Number,
        coach.IsFirstClass ? 1 : 2,
        coach.IsQuiet,
        coach.SeatsPerRow,
        [.. run.Train.SeatsOf(index).Select((seat, position) => new MapSeat(
            run.Train.NameOf(seat),
            (position / coach.SeatsPerRow) + 1,
            (position % coach.SeatsPerRow) + 1,
            run.Train.FeaturesOf(seat).HasFlag(Wishes.Window),
            run.Train.FeaturesOf(seat).HasFlag(Wishes.Aisle),
            Train.IsWheelchair(run.Train.PoolOf(seat)),
            run.Plan.IsBlocked(seat),
            run.Plan.IsOpen(seat, legs) && run.Plan.Room(run.Train.PoolOf(seat), legs) > 0))]))]);

    public static RunLoad Load(RunState run)
    {
        var (calls, pools) = (run.Definition.Calls, Enum.GetValues<Pool>());
        return new RunLoad(
            [.. calls.Skip(1).Select((call, leg) => new LegLoad(calls[leg].Station, call.Station, pools.Sum(pool => run.Plan.Load(pool, leg)), pools.Sum(run.Plan.Capacity)))],
            [.. run.Waiting.Values.Select(waiter => new WaitingBooking(waiter.BookingId, calls[waiter.Legs.From].Station, calls[waiter.Legs.To].Station, waiter.Passengers))],
            run.Plan.UnseatedCount);
    }

    /// <summary>Sorts by key before it builds any text, since a run can have a million tickets and a page has a thousand.</summary>
    public static Page<RunTicket> Tickets(RunState run, ListRequest list)
    {
        (Guid, int, int) KeyOf(int handle) => (run.KeyOf(handle).Booking, run.KeyOf(handle).Number, run.Plan[handle].Legs.From);
        var after = list.After.Split(' ') is [var a, var b, var c] && Guid.TryParse(a, out var booking) && int.TryParse(b, provider: null, out var number) && int.TryParse(c, provider: null, out var from)
            ? (booking, number, from)
            : (Guid.Empty, 0, 0);
        var handles = run.Plan.Tickets.Where(handle => KeyOf(handle).CompareTo(after) > 0).OrderBy(KeyOf).Take(list.Limit + 1).ToList();
        return list.PageOf(handles, handle => $"{run.KeyOf(handle).Booking} {run.KeyOf(handle).Number} {run.Plan[handle].Legs.From}", run.TicketOf);
    }
}
