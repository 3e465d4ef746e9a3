namespace Wayfare.Seats.Domain;

/// <summary>Measures a run: as the crow flies between stops, or at 100 km/h where a position is missing.</summary>
internal static class CallDistances
{
    private const int AssumedKmPerHour = 100;

    public static List<Call> Measure(IEnumerable<Call> unmeasured)
    {
        var calls = unmeasured.ToList();
        for (var i = 0; i < calls.Count; i++)
        {
            var call = calls[i];
            var previous =
                i == 0
                    ? -1
                    : calls.FindLastIndex(i - 1, earlier => earlier.Portion >= 0 && earlier.IsOnOnePathWith(call));
            if (call.Portion >= 0 && previous >= 0)
                calls[i] = call with { Km = Math.Round(calls[previous].Km + KmBetween(calls[previous], call), 3) };
        }

        // A portion that joins is measured back from where it does.
        for (var i = calls.Count - 2; i >= 0; i--)
        {
            var call = calls[i];
            var next = call.Portion < 0 ? calls.FindIndex(i + 1, later => later.IsOnOnePathWith(call)) : -1;
            if (next >= 0)
                calls[i] = call with { Km = Math.Round(calls[next].Km - KmBetween(call, calls[next]), 3) };
        }

        return calls;
    }

    private static double KmBetween(Call previous, Call call) =>
        Places.MetersBetween(previous.Position, call.Position) / 1000
        ?? (call.Arrival - previous.Departure).TotalHours * AssumedKmPerHour;
}
