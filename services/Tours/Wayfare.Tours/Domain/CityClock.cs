using System.Globalization;
using NodaTime;
using NodaTime.Extensions;

namespace Wayfare.Tours.Domain;

/// <summary>Turns a city's wall-clock times into instants and back.</summary>
internal sealed class CityClock(DateTimeZone zone)
{
    /// <summary>
    /// Minutes after midnight of <c>9:00</c>, <c>09:00</c>, <c>09:00:00</c> or <c>24:00</c>; null for anything else.
    /// </summary>
    public static int? MinutesOf(string text)
    {
        var trimmed = text.Trim();
        if (trimmed is "24:00" or "24:00:00")
            return 24 * 60;

        var isTime = TimeOnly.TryParseExact(
            trimmed,
            ["H:mm", "H:mm:00"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        );
        return isTime ? (time.Hour * 60) + time.Minute : null;
    }

    /// <summary>A time that occurs twice is the first. One that the clock skips is the moment of the skip.</summary>
    public DateTimeOffset InstantOf(DateTime wallClock)
    {
        var mapping = zone.MapLocal(wallClock.ToLocalDateTime());
        return Local(
            (mapping.Count == 0 ? mapping.LateInterval.Start : mapping.First().ToInstant()).ToDateTimeOffset()
        );
    }

    public DateTimeOffset InstantOf(DateOnly date, int minutesAfterMidnight) =>
        InstantOf(date.ToDateTime(TimeOnly.MinValue).AddMinutes(minutesAfterMidnight));

    /// <summary>The same instant with the city's offset.</summary>
    public DateTimeOffset Local(DateTimeOffset instant) =>
        instant.ToOffset(TimeSpan.FromMinutes(zone.GetUtcOffset(instant.ToInstant()).Seconds / 60));

    public TimeSpan OffsetAtNoon(DateOnly date) => InstantOf(date, 12 * 60).Offset;
}
