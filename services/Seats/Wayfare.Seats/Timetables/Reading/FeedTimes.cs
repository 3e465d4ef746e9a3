using System.Globalization;

namespace Wayfare.Seats.Timetables;

internal static class FeedTimes
{
    public const int MaxHours = 7 * 24;

    /// <summary>Seconds into the service day from <c>H:MM:SS</c> or <c>H:MM</c>, with hours past 24; null if it is neither.</summary>
    public static int? Parse(ReadOnlySpan<char> text)
    {
        Span<Range> parts = stackalloc Range[4];
        var count = text.Split(parts, ':');
        var seconds = 0;
        return count is 2 or 3 && Number(text[parts[0]], MaxHours, out var hours) && Number(text[parts[1]], 60, out var minutes) && (count == 2 || Number(text[parts[2]], 60, out seconds))
            ? (hours * 3600) + (minutes * 60) + seconds
            : null;
    }

    private static bool Number(ReadOnlySpan<char> text, int below, out int number) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number) && number < below;
}
