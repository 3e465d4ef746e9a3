namespace Wayfare.Seats.Domain;

/// <summary>
/// A run's delays come from an operator's reports and from a feed's predictions. At each call the newer word holds.
/// </summary>
internal static class RunDelays
{
    public static RunDefinition WithReportedDelay(this RunDefinition run, int firstCall, int minutes)
    {
        Call Report(Call call) =>
            call with
            {
                ReportedMinutes = minutes,
                Prediction = call.Prediction is { } predicted ? predicted with { IsOverruled = true } : null,
            };

        return run.WithCalls(run.Calls.Select((call, i) => i >= firstCall ? Report(call) : call));
    }

    /// <summary>
    /// Replaces what the feed said before. Feeds drop the stops that a train has passed, so those keep what they had.
    /// </summary>
    /// <param name="predictions">For each call; null where the feed says nothing.</param>
    public static RunDefinition WithPredictions(
        this RunDefinition run,
        IReadOnlyList<Prediction?> predictions,
        DateTimeOffset now
    )
    {
        Call Predict(Call call, Prediction? next)
        {
            if (next is null)
                return call.Departure <= now ? call : call with { Prediction = null };

            var repeatsOverruled =
                call.Prediction is { IsOverruled: true } old
                && old.ArrivalMinutes == next.ArrivalMinutes
                && old.DepartureMinutes == next.DepartureMinutes;
            return call with { Prediction = next with { IsOverruled = repeatsOverruled } };
        }

        return run.WithCalls(run.Calls.Zip(predictions, Predict));
    }

    /// <summary>
    /// Takes these calls, and works out their delays. A train that makes up time still cannot arrive before it has
    /// left.
    /// </summary>
    public static RunDefinition WithCalls(this RunDefinition run, IEnumerable<Call> calls)
    {
        var settled = new List<Call>();
        foreach (var call in calls)
        {
            var predicted = call.Prediction is { IsOverruled: false } ? call.Prediction : null;
            var arrivalMinutes = predicted?.ArrivalMinutes ?? call.ReportedMinutes ?? 0;
            var departureMinutes = predicted?.DepartureMinutes ?? call.ReportedMinutes ?? 0;

            if (settled.FindLast(earlier => !earlier.IsSkipped && earlier.IsOnOnePathWith(call)) is { } previous)
            {
                var leastMinutes = MinutesUntil(previous.ExpectedDeparture, call.Arrival);
                arrivalMinutes = Math.Max(arrivalMinutes, Math.Min(leastMinutes, previous.DepartureDelayMinutes));
            }

            departureMinutes = Math.Max(
                departureMinutes,
                MinutesUntil(call.Arrival.AddMinutes(arrivalMinutes), call.Departure)
            );
            settled.Add(call with { DelayMinutes = arrivalMinutes, DepartureDelayMinutes = departureMinutes });
        }

        return run with
        {
            Calls = settled,
        };
    }

    private static int MinutesUntil(DateTimeOffset later, DateTimeOffset planned) =>
        (int)Math.Ceiling((later - planned).TotalMinutes);
}
