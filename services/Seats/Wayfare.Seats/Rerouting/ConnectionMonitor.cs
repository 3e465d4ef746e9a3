using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Bookings;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Rerouting;

/// <summary>
/// Looks whether a booking's journey can still be made. If not, it rebooks those who asked for that, and offers other
/// trains to the rest.
/// </summary>
internal sealed class ConnectionMonitor(BookingFinder bookings, AlternativeFinder finder, ExchangeService exchanges)
{
    private const int OfferedAlternatives = 3;

    private static readonly TimeSpan RetryPause = TimeSpan.FromMinutes(5);

    /// <param name="announces">False for another try at rebooking, of which the passengers need not hear.</param>
    public async Task CheckAsync(Operation operation, string bookingId, bool announces)
    {
        var found = await finder.FindStrandingAsync(operation, bookingId);
        if (found.Refusal is not null || found.GetValue() is not { } stranding)
            return;

        // The search takes a while, so it runs between two visits to the writer.
        var alternatives = await finder.FindAsync(stranding);
        await bookings.WriteAsync<Unit>(operation, bookingId, async (context, booking) =>
        {
            // If the journey has changed meanwhile, the timer was set again too.
            if ((await Stranding.FindAsync(context, booking))?.Break != stranding.Break)
                return Outcome.Done;

            if (MayRebook(booking, stranding) && await TryRebookAsync(context, booking, alternatives))
                return Outcome.Done;

            if (announces)
            {
                context.SaveBooking<ConnectionBroken>(booking, stranding.Break.Reason, body => new ConnectionBroken(
                    body
                )
                {
                    Station = stranding.Station,
                    Alternatives =
                    [
                        .. alternatives.Take(OfferedAlternatives).Select(alternative => alternative.Changed),
                    ],
                });
            }

            // Seats may yet fall free, or a train be added.
            if (MayRebook(booking, stranding) && context.Now < booking.Arrival)
                context.SetTimer(SeatsTimers.Rebooking, booking.Id, context.Now + RetryPause);

            return Outcome.Done;
        });
    }

    /// <summary>A run in doubt most likely runs, so its passengers stay until an operator has decided.</summary>
    private static bool MayRebook(Booking booking, Stranding stranding) =>
        booking is { Rebook: true, Status: BookingStatus.Confirmed }
        && stranding.Break.Reason != BreakReasons.RunInDoubt;

    private async Task<bool> TryRebookAsync(RunContext context, Booking booking, List<Alternative> alternatives)
    {
        foreach (var alternative in alternatives)
        {
            var segments = alternative.Whole.Select(ride => new Segment(ride.RunId, ride.From, ride.To)
            {
                FromCall = ride.FromCall,
            });
            try
            {
                var outcome = await exchanges.DecideAsync(
                    context,
                    booking,
                    new ExchangeBooking([.. segments]),
                    isAutomatic: true
                );
                if (outcome.Refusal is null)
                    return true;
            }
            catch (BadInputException)
            {
                // A train's stops have changed since the search.
            }
        }

        return false;
    }
}
