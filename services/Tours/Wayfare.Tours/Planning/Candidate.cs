using Wayfare.Contracts;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Engine;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Planning;

/// <summary>A sight as one traveller sees it.</summary>
internal sealed class Candidate
{
    private readonly Dictionary<(DayFrame, int Minutes), (TimeWindow Window, bool IsCertain)[]> windows = [];

    public required CitySight Sight { get; init; }

    /// <summary>With its name in the traveller's language.</summary>
    public required Sight View { get; init; }

    /// <summary>As the traveller named it, which may be the id of a duplicate.</summary>
    public required string Id { get; init; }

    public required int Minutes { get; init; }

    /// <summary>The sight's, times the interest in its category.</summary>
    public double Score { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>Its date or time, from a pin or a ticket.</summary>
    public Pin? Pin { get; init; }

    public bool HasTicket { get; init; }

    /// <summary>A minor sight in which the traveller showed no special interest.</summary>
    public bool IsFiller { get; init; }

    /// <summary>A visit to it at lunchtime is the day's lunch.</summary>
    public bool ServesMeals { get; init; }

    /// <summary>It is only a place for lunch: no visit, and good for any number of days.</summary>
    public bool IsEatery { get; init; }

    public bool IsOptional => !IsRequired && !IsEatery;

    public Waypoint Waypoint => Sight.Waypoint;

    public bool MayBeOn(DayFrame day) => (Pin?.Date ?? day.Wish.Date) == day.Wish.Date;

    /// <summary>
    /// When a visit may start on this day and still end by closing time, whatever the day's own hours.
    /// </summary>
    /// <param name="lunchMinutes">What a lunch inside it adds.</param>
    public (TimeWindow Window, bool IsCertain)[] WindowsOn(DayFrame day, CityModel city, int lunchMinutes = 0)
    {
        if (!windows.TryGetValue((day, lunchMinutes), out var known))
        {
            known = [.. Windows(day, city, Minutes + lunchMinutes).Take(Problem.MaxWindowsPerPlace)];
            windows[(day, lunchMinutes)] = known;
        }
        return known;
    }

    private IEnumerable<(TimeWindow Window, bool IsCertain)> Windows(DayFrame day, CityModel city, int minutes)
    {
        int Minute(DateTime wallClock) => day.MinuteOf(city.Clock.InstantOf(wallClock));

        var date = day.Wish.Date;
        if (!MayBeOn(day) || Sight.WhyClosedOn(date, HasTicket) is not null)
            return [];
        var dayAfter = date.AddDays(DayFrame.EndMinutes(day.Wish) > 24 * 60 ? 2 : 1);
        var leastMinutesToClosing = Math.Max(minutes, Sight.Hours?.LastAdmissionMinutes ?? 0);
        var open = (Sight.Hours?.Between(date, dayAfter, city.ContextOf(Sight)) ?? [])
            .Select(span =>
                (
                    Window: new TimeWindow(Minute(span.From), Minute(span.To) - leastMinutesToClosing),
                    IsCertain: span.IsCertain && !View.HoursAssumed
                )
            )
            .Where(span => span.Window.Open <= span.Window.Close);
        if (Pin?.Start is not { } start)
            return open;

        // A ticket is better evidence than hours that are only assumed.
        var minute = day.MinuteOf(start);
        if (HasTicket && (View.HoursAssumed || Sight.Hours is null))
            return [(new TimeWindow(minute, minute), true)];
        return open.Where(span => span.Window.Open <= minute && minute <= span.Window.Close)
            .Select(span => (new TimeWindow(minute, minute), span.IsCertain));
    }
}
