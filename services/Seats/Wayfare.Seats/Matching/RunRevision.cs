using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Matching;

/// <summary>A stored run as its timetable now has it.</summary>
/// <param name="Positions">For each old call, its position among the new ones, or <see cref="Alignment.None"/>.</param>
internal sealed record RunRevision(RunDefinition Run, int[] Positions)
{
    /// <summary>Why the timetable keeps a stored run off sale; null if it does not.</summary>
    public static string? WithdrawalOf(RunDefinition stored, Timetable timetable)
    {
        if (timetable.IsRetired)
            return Withdrawals.TimetableRetired;

        if (timetable.Names.IsInDoubt(stored.Id))
            return Withdrawals.MatchInDoubt;

        if (timetable.TripsOf(stored.Id).Count > 0)
            return null;

        // Its realtime feed decides whether an added trip runs.
        return stored is { IsAdded: true, Realtime: not null } ? null : Withdrawals.NotInTimetable;
    }

    /// <summary>Whether it has just the timetable's calls, on the same clocks.</summary>
    public static bool HasCallsOf(RunDefinition stored, RunDefinition planned)
    {
        var calls = stored.Calls.Where(call => !call.IsDropped).Select(call => call.AsTimetabled()).ToList();
        return calls.SequenceEqual(planned.Calls)
            && calls
                .Select(call => call.Departure.Offset)
                .SequenceEqual(planned.Calls.Select(call => call.Departure.Offset));
    }

    /// <summary>Whether a passenger would see a difference.</summary>
    public static bool HasOtherTimes(RunDefinition stored, RunDefinition planned)
    {
        var calls = stored.Calls.Where(call => !call.IsDropped).ToList();
        var haveSameTimes = calls
            .Select(call => (call.Arrival, call.Departure))
            .SequenceEqual(planned.Calls.Select(call => (call.Arrival, call.Departure)));
        return !haveSameTimes
            || (!HasCallsOf(stored, planned) && Alignment.Of(calls, planned.Calls).Contains(Alignment.None));
    }

    /// <summary>
    /// Takes the planned calls. An old call that they lack stays, as dropped, if tickets begin or end there. Delays
    /// carry over.
    /// </summary>
    public static RunRevision Of(RunDefinition stored, IReadOnlyList<Call> planned, IReadOnlySet<int> bookedCalls)
    {
        var positions = Alignment.Of(stored.Calls, planned);
        var calls = new List<Call>();
        var next = 0;
        for (var old = 0; old < positions.Length; old++)
        {
            var call = stored.Calls[old];
            if (positions[old] != Alignment.None)
            {
                TakeNewCalls(positions[old]);
                calls.Add(planned[next] with { ReportedMinutes = call.ReportedMinutes, Prediction = call.Prediction });
                next++;
                positions[old] = calls.Count - 1;
            }
            else if (bookedCalls.Contains(old))
            {
                var nextShared = positions
                    .Skip(old)
                    .FirstOrDefault(position => position != Alignment.None, planned.Count);
                TakeNewCalls(
                    next
                        + planned.Take(next..nextShared).TakeWhile(earlier => earlier.Departure <= call.Arrival).Count()
                );
                calls.Add(AsDropped(call, calls.LastOrDefault(), planned.ElementAtOrDefault(next)));
                positions[old] = calls.Count - 1;
            }
        }

        TakeNewCalls(planned.Count);
        return new RunRevision(stored.WithCalls(calls), positions);

        // A new stop has the delay of the one before it.
        void TakeNewCalls(int until)
        {
            for (; next < until; next++)
            {
                var previous = calls.LastOrDefault();
                var predicted = previous?.Prediction is { DepartureMinutes: { } minutes }
                    ? new Prediction(minutes, minutes) { IsOverruled = previous.Prediction.IsOverruled }
                    : null;
                calls.Add(planned[next] with { ReportedMinutes = previous?.ReportedMinutes, Prediction = predicted });
            }
        }
    }

    public LegRange Map(LegRange legs) => new(Positions[legs.From], Positions[legs.To]);

    /// <summary>It keeps its times as far as the order of the calls allows.</summary>
    private static Call AsDropped(Call call, Call? previous, Call? next)
    {
        DateTimeOffset InOrder(DateTimeOffset time)
        {
            if (time < previous?.Departure)
                return previous!.Departure;

            return time > next?.Arrival ? next!.Arrival : time;
        }

        return call with
        {
            Arrival = InOrder(call.Arrival),
            Departure = InOrder(call.Departure),
            Km = Math.Max(previous?.Km ?? double.MinValue, Math.Min(call.Km, next?.Km ?? double.MaxValue)),
            IsDropped = true,
            NoBoarding = true,
            NoLeaving = true,
            Portion = 0,
        };
    }
}
