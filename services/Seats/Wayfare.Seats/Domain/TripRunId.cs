using System.Globalization;

namespace Wayfare.Seats.Domain;

/// <summary>
/// The id of a timetable's run: <c>timetable:date:trip</c>, and <c>:seconds</c> for a trip with frequencies.
/// What a URL cannot hold is escaped with <c>~</c> for <c>%</c>, so that the id stands in a route as it is.
/// </summary>
internal sealed record TripRunId(string Timetable, DateOnly Day, string Trip, int? Start)
{
    public static string? TimetableOf(string id)
    {
        var colon = id.IndexOf(':', StringComparison.Ordinal);
        return colon > 0 ? id[..colon] : null;
    }

    /// <summary>The service day in a run's id, also in one that has a suffix to set it apart.</summary>
    public static DateOnly? DayOf(string id) => Parse(string.Join(':', id.Split(':').Take(3)))?.Day;

    public static TripRunId? Parse(string id)
    {
        if (
            id.Split(':') is not [var timetable, var date, var trip, .. var rest]
            || !DateOnly.TryParseExact(date, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
        )
            return null;
        int? start =
            rest is [var text] && int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) ? seconds : null;
        var parsed = new TripRunId(timetable, day, Uri.UnescapeDataString(trip.Replace('~', '%')), start);

        // Only one spelling may name a run, or its seats would be sold once under each.
        return parsed.ToString() == id ? parsed : null;
    }

    public override string ToString()
    {
        var trip = Uri.EscapeDataString(Trip).Replace("~", "%7E", StringComparison.Ordinal).Replace('%', '~');
        var id = string.Create(CultureInfo.InvariantCulture, $"{Timetable}:{Day:yyyyMMdd}:{trip}");
        return Start is null ? id : string.Create(CultureInfo.InvariantCulture, $"{id}:{Start}");
    }
}
