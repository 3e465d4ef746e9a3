namespace Wayfare.Tours.Engine.Routing;

/// <summary>
/// Orders places so that each block of 16 lies close together in space and time, as the leaves of a k-d tree do.
/// One comparison then rules out a whole block for an insertion. It needs only travel times, not coordinates.
/// </summary>
internal static class BlockOrder
{
    public static void Sort(Span<int> places, Func<int, int, int> travel, Func<int, TimeWindow> span)
    {
        if (places.Length <= Instance.BlockSize)
            return;
        var west = Farthest(places, places[0], travel);
        var east = Farthest(places, west, travel);
        var byTime = new (long Key, int Place)[places.Length];
        var bySpace = new (long Key, int Place)[places.Length];
        long totalWidth = 0;
        for (var i = 0; i < places.Length; i++)
        {
            var window = span(places[i]);
            totalWidth += window.Close - window.Open;
            byTime[i] = ((window.Open + window.Close) / 2, places[i]);
            bySpace[i] = ((long)travel(west, places[i]) - travel(east, places[i]), places[i]);
        }

        var timeSpread = byTime.Max().Key - byTime.Min().Key - (totalWidth / places.Length);
        var keys = timeSpread > travel(west, east) ? byTime : bySpace;
        Array.Sort(keys);
        for (var i = 0; i < places.Length; i++)
            places[i] = keys[i].Place;
        var half = (places.Length + Instance.BlockSize - 1) / Instance.BlockSize / 2 * Instance.BlockSize;
        Sort(places[..half], travel, span);
        Sort(places[half..], travel, span);
    }

    private static int Farthest(Span<int> places, int from, Func<int, int, int> travel)
    {
        var farthest = from;
        var longest = -1;
        foreach (var place in places)
        {
            var time = travel(from, place);
            if (time > longest)
            {
                farthest = place;
                longest = time;
            }
        }

        return farthest;
    }
}
