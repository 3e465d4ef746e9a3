using Wayfare.Contracts;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Delays;

/// <summary>Gives a run new times, and tells every booking that they move.</summary>
internal static class RunRetiming
{
    /// <param name="mapLegs">Where the stops themselves changed: the new positions of old calls.</param>
    public static async Task ApplyAsync(
        RunContext context,
        RunState run,
        RunDefinition changed,
        string reason,
        Func<LegRange, LegRange>? mapLegs = null
    )
    {
        changed = changed with { ScheduleVersion = changed.ScheduleVersion + 1 };
        if (mapLegs is null)
            run.Definition = changed;
        else
            run.Renumber(changed, mapLegs);

        context.MarkChanged(run);
        context.Publish<RunDelayed>(changed.ToEvent(context.Now));

        foreach (var booking in await context.LoadBookingsAsync(run.BookingIds))
        {
            var old = booking.SegmentOn(run.Id);
            var legs = mapLegs?.Invoke(old.Legs()) ?? old.Legs();
            var moved = new RunSegment(run, legs).ToBookedSegment() with { Grouping = old.Grouping };
            if (moved == old)
                continue;

            context.SaveBooking<BookingRetimed>(WithSegment(booking, moved), reason);
            if (booking.Segments.Count > 1)
                context.SetTimer(SeatsTimers.Connection, booking.Id, context.Now);
        }
    }

    private static Booking WithSegment(Booking booking, BookedSegment moved)
    {
        var segments = booking.Segments.Select(segment => segment.RunId == moved.RunId ? moved : segment);
        var tickets = booking.Tickets.Select(ticket =>
            ticket.RunId == moved.RunId ? ticket with { From = moved.From, To = moved.To } : ticket
        );
        return booking with { Segments = [.. segments], Tickets = [.. tickets] };
    }
}
