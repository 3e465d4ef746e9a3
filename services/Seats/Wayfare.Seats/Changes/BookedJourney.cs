using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Changes;

/// <summary>The first segment of a journey that cannot be ridden as booked.</summary>
/// <param name="Reason">One of <see cref="BreakReasons"/>.</param>
internal sealed record JourneyBreak(int Segment, string Reason);

/// <summary>A journey's segments, with the changes between them.</summary>
internal sealed class BookedJourney
{
    private readonly ChangeEnd[] arrivals;
    private readonly Change[] changes;

    private BookedJourney(RunSegment[] segments, ChangeEnd[] arrivals, Change[] changes)
    {
        Segments = segments;
        this.arrivals = arrivals;
        this.changes = changes;
    }

    public RunSegment[] Segments { get; }

    public static async ValueTask<BookedJourney> LoadAsync(RunContext context, RunSegment[] segments)
    {
        var arrivals = new ChangeEnd[segments.Length - 1];
        var changes = new Change[segments.Length - 1];
        for (var i = 0; i < changes.Length; i++)
        {
            arrivals[i] = await EndOfAsync(context, segments[i].Run, segments[i].Legs.To);
            changes[i] = ChangeRule.Between(
                arrivals[i],
                await EndOfAsync(context, segments[i + 1].Run, segments[i + 1].Legs.From)
            );
        }

        return new BookedJourney(segments, arrivals, changes);
    }

    /// <summary>The segments on which the booking still has tickets.</summary>
    public static async ValueTask<BookedJourney> LoadAsync(RunContext context, Booking booking)
    {
        var segments = await context.LoadSegmentsAsync(booking);
        var ridden = Array.FindAll(segments, segment =>
            booking.LiveTickets().Any(ticket => ticket.RunId == segment.Run.Id)
        );
        return await LoadAsync(context, ridden.Length == 0 ? segments : ridden);
    }

    public static async ValueTask<ChangeEnd> EndOfAsync(RunContext context, RunState run, int call) =>
        ChangeEnd.Of(run.Definition, call, await context.FindTimetableAsync(run.Definition.Timetable));

    /// <summary>Null if the journey can be sold, given seats.</summary>
    public static async ValueTask<Refusal?> WhyNotSellableAsync(RunContext context, RunSegment[] segments)
    {
        var notOnSale = Itinerary.WhyNotOnSale(segments, context.Now);
        return notOnSale is not null || segments.Length == 1
            ? notOnSale
            : (await LoadAsync(context, segments)).WhyNotConnected();
    }

    public ChangeEnd ArrivalOf(int segment) => arrivals[segment];

    public int IndexOf(Ticket ticket) => Array.FindIndex(Segments, segment => segment.Run.Id == ticket.RunId);

    public Refusal? WhyNotConnected()
    {
        for (var i = 0; i < changes.Length; i++)
        {
            if (!IsMade(i))
                return Explain(changes[i], Segments[i].To, Segments[i + 1].From);
        }

        return null;
    }

    public JourneyBreak? FindBreak()
    {
        for (var i = 0; i < Segments.Length; i++)
        {
            if (Segments[i].Disruption is { } reason)
                return new JourneyBreak(i, reason);

            if (i > 0 && !IsMade(i - 1))
                return new JourneyBreak(i, BreakReasons.ConnectionBroken);
        }

        return null;
    }

    /// <summary>
    /// The first and last segment of the one-way journey that a segment belongs to. A return or open-jaw journey has
    /// more than one.
    /// </summary>
    public (int First, int Last) WayOf(int segment)
    {
        var first = 0;
        for (var i = 0; i < changes.Length; i++)
        {
            if (!EndsWay(i, first))
                continue;

            if (i >= segment)
                return (first, i);

            first = i + 1;
        }

        return (first, Segments.Length - 1);
    }

    private static Refusal Explain(Change change, Call arrival, Call departure)
    {
        var from = Quoted.Text(arrival.Station);
        var minutes = $"{change.Seconds / 60.0:0.#} minutes";
        var cause = change.Kind switch
        {
            ChangeKind.Forbidden => $"The timetable allows no change between these trains at {from}.",
            ChangeKind.Unconnected =>
                $"No change leads from {from} to {Quoted.Text(departure.Station)}. Getting there takes {minutes} at least, and the next train leaves sooner.",
            _ => $"A change at {from} takes {minutes}, and the next train leaves sooner than that after the arrival.",
        };
        return Refusal.Conflict("connection-too-short", cause);
    }

    private bool IsMade(int change) => changes[change].LeavesTime(Segments[change].To, Segments[change + 1].From);

    private bool EndsWay(int change, int firstSegment)
    {
        var arriving = Segments[change];
        var next = Segments[change + 1];
        var isStay = (next.From.Departure - arriving.To.Arrival).TotalSeconds > JourneyPlanner.MaxWaitSeconds;

        // Who rides on past a skipped stop and comes back has not turned round.
        var turnsBack = Segments[firstSegment..(change + 1)]
            .Any(earlier => earlier.From.StationId == next.To.StationId);
        return changes[change].Kind == ChangeKind.Unconnected || isStay || turnsBack;
    }
}
