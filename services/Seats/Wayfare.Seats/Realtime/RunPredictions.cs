using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Realtime;

/// <summary>Lays the news of a run's trips over the run, whose calls may be those of several trips.</summary>
internal static class RunPredictions
{
    private static readonly Prediction Skipped = new(ArrivalMinutes: null, DepartureMinutes: null) { IsSkipped = true };

    public static RunDefinition Apply(
        RunDefinition run,
        IReadOnlyList<TripNews> news,
        Timetable timetable,
        string source,
        DateTimeOffset now
    )
    {
        var cancelledTrips = news.Where(trip => trip.IsCancelled).Select(trip => trip.Trip).ToHashSet();
        var runningTrips = timetable.TripsOf(run.Id).FindAll(trip => !cancelledTrips.Contains(trip));
        var isCancelled = cancelledTrips.Count > 0 && runningTrips.Count == 0;

        var predictions = new Prediction?[run.Calls.Count];
        foreach (var trip in news.Where(trip => !trip.IsCancelled))
            Lay(trip, run, predictions);

        CarryOn(predictions, run);
        if (cancelledTrips.Count > 0 && !isCancelled)
            SkipUnserved(predictions, run, runningTrips.Select(timetable.CallsOf));

        var update = new RealtimeUpdate(source, news[^1].Entity, news.Max(trip => trip.MeasuredAt), isCancelled);
        var withdrawal = run is { IsAdded: true, Withdrawal: Withdrawals.NotInTimetable } ? null : run.Withdrawal;
        return run.WithPredictions(predictions, now) with { Realtime = update, Withdrawal = withdrawal };
    }

    /// <summary>
    /// The feed no longer speaks of the run. What has happened by now stays; an added train does not run after all.
    /// </summary>
    public static RunDefinition Withdraw(RunDefinition run, DateTimeOffset now)
    {
        var hasLeft = run.Calls[0].ExpectedDeparture <= now && run.Realtime is { IsCancelled: false };

        // Feeds drop a cancelled trip once its time to leave has passed. That does not make it run.
        if (run.Realtime is { IsCancelled: true } && run.Calls[0].Departure <= now)
            return run;

        var withdrawal = run.IsAdded && !hasLeft ? Withdrawals.NotInTimetable : null;
        var update = run.IsAdded && hasLeft ? run.Realtime : null;
        return run.WithPredictions(new Prediction?[run.Calls.Count], now) with
        {
            Realtime = update,
            Withdrawal = run.Withdrawal ?? withdrawal,
        };
    }

    private static void Lay(TripNews trip, RunDefinition run, Prediction?[] predictions)
    {
        var positions = Alignment.Of(trip.Calls, run.Calls);
        for (var i = 0; i < positions.Length; i++)
        {
            if (positions[i] == Alignment.None || trip.Predictions[i] is not { } predicted)
                continue;

            // An added trip keeps the times that it was first given, and later ones count as delays.
            var call = run.Calls[positions[i]];
            predictions[positions[i]] = trip.AddedRun is null
                ? predicted
                : predicted with
                {
                    ArrivalMinutes =
                        predicted.ArrivalMinutes + (int)Math.Round((trip.Calls[i].Arrival - call.Arrival).TotalMinutes),
                    DepartureMinutes =
                        predicted.DepartureMinutes
                        + (int)Math.Round((trip.Calls[i].Departure - call.Departure).TotalMinutes),
                };
        }

        // A stop that an added trip no longer lists is left out, unless the train has passed it.
        var firstListed = positions.FirstOrDefault(position => position != Alignment.None);
        for (var i = firstListed; trip.AddedRun is not null && i < predictions.Length; i++)
        {
            if (!positions.Contains(i))
                predictions[i] = Skipped;
        }
    }

    /// <summary>A delay also holds at the calls that only the train's other trips have.</summary>
    private static void CarryOn(Prediction?[] predictions, RunDefinition run)
    {
        for (var i = 1; i < predictions.Length; i++)
        {
            if (
                predictions[i] is null
                && predictions[i - 1]?.DepartureMinutes is { } minutes
                && run.Calls[i].IsOnOnePathWith(run.Calls[i - 1])
            )
                predictions[i] = new Prediction(minutes, minutes);
        }
    }

    /// <summary>Only some of the train's trips are cancelled. It still serves the calls of the others.</summary>
    private static void SkipUnserved(Prediction?[] predictions, RunDefinition run, IEnumerable<List<Call>> runningTrips)
    {
        var served = runningTrips.SelectMany(calls => Alignment.Of(calls, run.Calls)).ToHashSet();
        for (var i = 0; i < predictions.Length; i++)
        {
            if (!served.Contains(i))
                predictions[i] = Skipped;
        }
    }
}
