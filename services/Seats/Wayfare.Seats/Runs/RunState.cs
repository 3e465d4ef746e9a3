using System.Globalization;

namespace Wayfare.Seats.Runs;

/// <summary>Which ticket a placement is: its booking, and its number there.</summary>
internal readonly record struct TicketKey(Guid Booking, int Number)
{
    public string BookingId => Booking.ToString();

    public string TicketId => IdOf(BookingId, Number);

    public static string IdOf(string bookingId, int number) => string.Create(CultureInfo.InvariantCulture, $"{bookingId}-{number}");

    public static TicketKey Of(Ticket ticket) => new(Guid.Parse(ticket.Id.AsSpan(0, 36)), int.Parse(ticket.Id.AsSpan(37), CultureInfo.InvariantCulture));
}

internal sealed record Waiter(string BookingId, LegRange Legs, int Passengers, int? HoldSeconds, bool AllowsSeatChanges);

/// <summary>A run in its writer's memory: its definition, its seating and its waiting list.</summary>
internal sealed class RunState(RunDefinition definition)
{
    // By handle.
    private readonly List<TicketKey> keys = [];

    public string Id => Definition.Id;

    public RunDefinition Definition { get; set; } = definition;

    /// <summary>The definition as it is stored, to tell whether it must be written.</summary>
    public RunDefinition StoredDefinition { get; set; } = definition;

    public SeatPlan Plan { get; private set; } = NewPlan(definition);

    public Train Train => Plan.Train;

    /// <summary>By booking id, which is the order of arrival.</summary>
    public SortedDictionary<string, Waiter> Waiting { get; } = new(StringComparer.Ordinal);

    public HashSet<string> ChangedWaiters { get; } = [];

    /// <summary>Set when the stops were renumbered, so that every placement must be written again.</summary>
    public bool IsRenumbered { get; set; }

    public IEnumerable<string> BookingIds => Plan.Tickets.Select(handle => keys[handle].Booking).Distinct().Select(id => id.ToString()).Concat(Waiting.Keys);

    public TicketKey KeyOf(int handle) => keys[handle];

    public void SetKey(int handle, TicketKey key)
    {
        while (keys.Count <= handle)
            keys.Add(default);
        keys[handle] = key;
    }

    public ILookup<TicketKey, int> HandlesOf(Func<Guid, bool> isWanted) => Plan.Tickets.Where(handle => isWanted(keys[handle].Booking)).ToLookup(handle => keys[handle]);

    public void SetWaiter(string bookingId, Waiter? waiter)
    {
        if (waiter is null)
            Waiting.Remove(bookingId);
        else
            Waiting[bookingId] = waiter;
        ChangedWaiters.Add(bookingId);
    }

    /// <summary>Takes another list of stops. Every ticket keeps its seat, since the mapping keeps the order of the calls.</summary>
    public void Renumber(RunDefinition changed, Func<LegRange, LegRange> map)
    {
        var tickets = Plan.Tickets.Select(handle => (Key: keys[handle], Placement: Plan[handle])).ToList();
        (Definition, Plan, IsRenumbered) = (changed, NewPlan(changed), true);
        foreach (var (key, placement) in tickets)
            SetKey(Plan.Restore(placement with { Legs = map(placement.Legs) }), key);
        foreach (var waiter in Waiting.Values.ToList())
            SetWaiter(waiter.BookingId, waiter with { Legs = map(waiter.Legs) });
    }

    /// <summary>The seat, if its passenger has been told.</summary>
    public string? ToldSeat(Placement placement) => placement is { IsPinned: true, IsSeated: true } ? Train.NameOf(placement.Seat) : null;

    public RunTicket TicketOf(int handle)
    {
        var (key, placement, calls) = (keys[handle], Plan[handle], Definition.Calls);
        return new RunTicket(key.TicketId, key.BookingId, calls[placement.Legs.From].Station, calls[placement.Legs.To].Station, ToldSeat(placement), placement.Legs.From, placement.Legs.To);
    }

    private static SeatPlan NewPlan(RunDefinition run) => new(Trains.Of(run.Coaches), run.Calls.Count, run.BlockedSeats);
}
