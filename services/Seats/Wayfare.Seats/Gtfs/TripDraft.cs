using Wayfare.Contracts;
using Wayfare.Geo;
using Wayfare.Input;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

/// <summary>A trip while its rows are read, in whatever order they come.</summary>
internal sealed class TripDraft(string id, string? name, ServiceDays? days)
{
    public const int Untimed = -1;

    private readonly List<FeedCall> calls = [];

    public string Id => id;

    public ServiceDays? Days => days;

    public string? Number { get; init; }

    public string? Route { get; init; }

    public string? Direction { get; init; }

    public string? Block { get; init; }

    public SortedSet<int>? Starts { get; set; }

    /// <summary>The first thing found wrong with it.</summary>
    public string? Fault { get; private set; }

    public void MarkBroken(BadInputException fault) => Fault ??= fault.Message;

    public void Add(FeedCall call) => calls.Add(call);

    /// <summary>The finished trip, or null if it is broken.</summary>
    public FeedTrip? Finish()
    {
        var ordered = calls.Distinct().OrderBy(call => call.Sequence).ToArray();
        calls.Clear();
        calls.TrimExcess();
        Fault ??= FaultIn(ordered);
        if (Fault is not null || days is null)
            return null;
        FillBlankTimes(ordered);
        return new FeedTrip(id, name, days, ordered, Starts?.ToArray())
        {
            Number = Number,
            Route = Route,
            Direction = Direction,
            Block = Block,
        };
    }

    private static string? FaultIn(FeedCall[] calls)
    {
        if (calls.Length is < 2 or > SeatsLimits.StopsPerRun)
            return $"A run has from 2 to {SeatsLimits.StopsPerRun} calls, and it has {calls.Length}.";
        if (calls[0].DepartureSeconds == Untimed || calls[^1].ArrivalSeconds == Untimed)
            return "Its first or last call has no time.";
        var clock = 0;
        foreach (var (i, call) in calls.Index())
        {
            if (i > 0 && call.Sequence == calls[i - 1].Sequence)
                return $"Two different calls have the stop_sequence {call.Sequence}.";
            if (
                call.ArrivalSeconds != Untimed
                && (call.ArrivalSeconds < clock || call.DepartureSeconds < call.ArrivalSeconds)
            )
                return $"Its times run backwards at the stop {Quoted.Text(call.Stop.Id)} (stop_sequence {call.Sequence}).";
            clock = Math.Max(clock, call.DepartureSeconds);
        }

        return null;
    }

    /// <summary>
    /// Spreads untimed calls by distance between their timed neighbours, or evenly where positions are missing.
    /// </summary>
    private static void FillBlankTimes(FeedCall[] calls)
    {
        for (var timed = 0; timed < calls.Length - 1; )
        {
            var next = timed + 1;
            while (calls[next].ArrivalSeconds == Untimed)
                next++;
            if (next > timed + 1)
                Spread(calls.AsSpan(timed..(next + 1)));
            timed = next;
        }
    }

    private static void Spread(Span<FeedCall> stretch)
    {
        var points = stretch
            .ToArray()
            .Select(call => call.Stop.Position)
            .OfType<Position>()
            .Select(position => new GeoPoint(position.Lat, position.Lon))
            .ToArray();
        var lengths =
            points.Length == stretch.Length
                ? points.Zip(points.Skip(1), (a, b) => 1 + a.MetersTo(b)).ToArray()
                : [.. Enumerable.Repeat(1.0, stretch.Length - 1)];
        var start = stretch[0].DepartureSeconds;
        var duration = stretch[^1].ArrivalSeconds - stretch[0].DepartureSeconds;
        var covered = 0.0;
        for (var i = 1; i < stretch.Length - 1; i++)
        {
            covered += lengths[i - 1];
            var seconds = start + (int)Math.Round(duration * covered / lengths.Sum());
            stretch[i] = stretch[i] with { ArrivalSeconds = seconds, DepartureSeconds = seconds };
        }
    }
}
