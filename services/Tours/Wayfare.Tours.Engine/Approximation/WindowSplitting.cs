using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.Approximation;

/// <summary>
/// Cuts every window into pieces whose length is a power of two and which start at a multiple of their length, after
/// Chekuri and Korula, "Approximation Algorithms for Orienteering with Time Windows" (2007). Pieces of one length are
/// equal or disjoint, so they make a row of segments. A place's first, second, … piece of a length go to different
/// rows, so that no row has it twice.
/// </summary>
internal static class WindowSplitting
{
    public static List<List<Segment>> Rows(WindowTable windows, int[] places) =>
        [
            .. places
                .SelectMany(place =>
                    windows
                        .Of(place)
                        .SelectMany(Pieces)
                        .GroupBy(piece => piece.Length)
                        .SelectMany(same => same.Select((piece, turn) => (place, piece, turn)))
                )
                .GroupBy(entry => (entry.piece.Length, entry.turn))
                .OrderByDescending(row => row.Key.Length)
                .Select(row =>
                    row.GroupBy(entry => entry.piece.Start)
                        .OrderBy(slot => slot.Key)
                        .Select(slot => new Segment(
                            [.. slot.Select(entry => entry.place)],
                            slot.Key,
                            slot.Key + row.Key.Length - 1
                        ))
                        .ToList()
                ),
        ];

    private static IEnumerable<(int Start, int Length)> Pieces(TimeWindow window)
    {
        for (int start = window.Open, length; start <= window.Close; start += length)
        {
            length = 1 << Math.Min(int.TrailingZeroCount(start), int.Log2(window.Close - start + 1));
            yield return (start, length);
        }
    }
}
