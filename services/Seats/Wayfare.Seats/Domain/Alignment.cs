namespace Wayfare.Seats.Domain;

/// <summary>
/// Pairs the calls of two lists without changing the order of either: as many as possible, and then the closest in
/// time.
/// </summary>
internal static class Alignment
{
    public const int None = -1;

    private const long WorthOfAPair = 1L << 40;

    /// <param name="secondsApart">Null for two calls that are not at one station.</param>
    /// <returns>For each call of the first list, its position in the second, or <see cref="None"/>.</returns>
    public static int[] Of(int firstCount, int secondCount, Func<int, int, long?> secondsApart)
    {
        // The best worth of the two lists from these positions on.
        var worth = new long[firstCount + 1, secondCount + 1];
        for (var i = firstCount - 1; i >= 0; i--)
        {
            for (var j = secondCount - 1; j >= 0; j--)
            {
                var paired = worth[i + 1, j + 1] + WorthOfAPair - secondsApart(i, j);
                worth[i, j] = Math.Max(paired ?? 0, Math.Max(worth[i + 1, j], worth[i, j + 1]));
            }
        }

        var positions = new int[firstCount];
        var next = 0;
        for (var i = 0; i < firstCount; i++)
        {
            while (next < secondCount && worth[i, next] == worth[i, next + 1])
                next++;

            var isPaired = next < secondCount && worth[i, next] > worth[i + 1, next];
            positions[i] = isPaired ? next : None;
            if (isPaired)
                next++;
        }

        return positions;
    }

    /// <summary>Pairs the calls of two versions of a run.</summary>
    public static int[] Of(IReadOnlyList<Call> old, IReadOnlyList<Call> current) =>
        Of(old.Count, current.Count, (i, j) => SecondsApart(old[i], current[j]));

    private static long? SecondsApart(Call old, Call current)
    {
        var seconds = (long)
            Math.Min(
                (old.Arrival - current.Arrival).Duration().TotalSeconds,
                (old.Departure - current.Departure).Duration().TotalSeconds
            );
        var meters = Places.MetersBetween(old.Position, current.Position);
        var haveOneId = old.StationId == current.StationId || old.Station == current.Station;
        var isAtOneSpotAndTime = seconds == 0 && meters <= Places.SameSpotMeters;
        return isAtOneSpotAndTime || Places.AreOneAcrossVersions(haveOneId, old.Name, current.Name, meters)
            ? seconds
            : null;
    }
}
