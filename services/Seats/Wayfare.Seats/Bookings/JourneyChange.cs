using Wayfare.Contracts;
using Wayfare.Seats.Changes;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Bookings;

/// <summary>How the journey that an exchange asks for differs from a booking's own.</summary>
internal sealed class JourneyChange
{
    /// <summary>A replacement that arrives later than this is another trip, and is priced as one.</summary>
    private static readonly TimeSpan LatestReplacement = TimeSpan.FromHours(48);

    private readonly BookedJourney old;

    /// <param name="booked">All of the booking's segments, with or without live tickets.</param>
    public JourneyChange(Booking booking, RunSegment[] booked, BookedJourney old, RunSegment[] wanted, int? travelClass)
    {
        this.old = old;
        Break = old.FindBreak();
        New = wanted;

        bool HasTickets(RunSegment segment) =>
            booking
                .LiveTickets()
                .Any(ticket => ticket.RunId == segment.Run.Id && (travelClass is null || ticket.Class == travelClass));
        bool BoardsAsBooked(RunSegment segment) =>
            booked.Any(other => other.Run == segment.Run && other.Legs.From == segment.Legs.From);

        Kept = [.. wanted.Intersect(booked).Where(HasTickets)];
        Reshaped = Break is null
            ? []
            : [.. wanted.Except(booked).Where(segment => HasTickets(segment) && BoardsAsBooked(segment))];
        Added = [.. wanted.Except(Kept).Except(Reshaped)];
        Dropped = [.. booked.Except(Kept).Where(segment => !Reshaped.Exists(other => other.Run == segment.Run))];

        var raisesClass = booking.LiveTickets().Any(ticket => travelClass < ticket.Class);
        IsReplacement = !raisesClass && ReplacesBrokenWay();
    }

    public JourneyBreak? Break { get; }

    public RunSegment[] New { get; }

    /// <summary>The segments of both journeys, whose tickets stay as they are.</summary>
    public List<RunSegment> Kept { get; }

    /// <summary>On a broken journey: a booked train that is now left at another stop. Its tickets stay valid.</summary>
    public List<RunSegment> Reshaped { get; }

    public List<RunSegment> Added { get; }

    public List<RunSegment> Dropped { get; }

    /// <summary>Whether it mends a journey that the railway broke, so that it costs nothing more.</summary>
    public bool IsReplacement { get; }

    public bool ChangesNothing => Added.Count == 0 && Dropped.Count == 0 && Reshaped.Count == 0;

    /// <summary>The old segments of the one-way journey that is broken.</summary>
    public RunSegment[] BrokenWay
    {
        get
        {
            var (first, last) = old.WayOf(Break!.Segment);
            return old.Segments[first..(last + 1)];
        }
    }

    /// <summary>
    /// Whether a given-up ticket's price counts towards the new ones. A train that has left is paid for all the same,
    /// unless the passengers could not take it.
    /// </summary>
    public bool IsCredited(Ticket ticket, DateTimeOffset now)
    {
        if (Reshaped.Exists(segment => segment.Run.Id == ticket.RunId))
            return true;

        var index = old.IndexOf(ticket);
        return Dropped.Contains(old.Segments[index]) && (index >= Break?.Segment || !old.Segments[index].HasBegun(now));
    }

    private static bool IsNear(Call first, Call second) =>
        Places.MetersBetween(first.Position, second.Position) <= Places.MaxWalkMeters
        || (first.StationId == second.StationId && Places.MayBeOneStation(first.Position, second.Position));

    private bool ReplacesBrokenWay()
    {
        if (Break is null)
            return false;

        // The rest of a return journey must stay, and the new way must join the same two stations.
        var way = BrokenWay;
        var others = old.Segments.Except(way).ToList();
        var replacement = New.Except(others).ToList();
        if (replacement.Count == 0 || others.Except(Kept).Any())
            return false;

        // Where the train skips the very start or end, its neighbouring stop is as near as the railway can come.
        var startsThere =
            IsNear(replacement[0].From, way[0].From)
            || (!way[0].From.AllowsBoarding && IsNextServed(replacement[0], way[0], leaving: false));
        var endsThere =
            IsNear(replacement[^1].To, way[^1].To)
            || (!way[^1].To.AllowsLeaving && IsNextServed(replacement[^1], way[^1], leaving: true));
        return startsThere
            && endsThere
            && (replacement[^1].To.Arrival - way[^1].To.Arrival).Duration() <= LatestReplacement;
    }

    private static bool IsNextServed(RunSegment wanted, RunSegment booked, bool leaving)
    {
        var wantedCall = leaving ? wanted.Legs.To : wanted.Legs.From;
        var bookedCall = leaving ? booked.Legs.To : booked.Legs.From;
        var between = booked.Run.Definition.Calls.Take(
            (Math.Min(wantedCall, bookedCall) + 1)..Math.Max(wantedCall, bookedCall)
        );
        return wanted.Run == booked.Run && between.All(call => leaving ? !call.AllowsLeaving : !call.AllowsBoarding);
    }
}
