using System.Globalization;
using System.Text.RegularExpressions;

namespace Wayfare.Checkers.Tours;

/// <summary>
/// A second reading of the plainest opening hours: months, weekdays, times and "off". It takes no day for a holiday.
/// </summary>
public static partial class SimpleHours
{
    private const string Days = "SuMoTuWeThFrSa";
    private const string Months = "JanFebMarAprMayJunJulAugSepOctNovDec";

    [GeneratedRegex(
        @"^((?<m1>[A-Z][a-z]{2})( (?<d1>\d\d))?(-(?<m2>[A-Z][a-z]{2})? ?(?<d2>\d\d)?)?:? )?(((?<days>(Mo|Tu|We|Th|Fr|Sa|Su|PH)(-[A-Z][a-z])?),?)+ )?(off|((?<from>\d\d:\d\d)-(?<to>\d\d:\d\d),?)+)$",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Rule { get; }

    /// <summary>The ranges that start on a date, on the wall clock; null if the value is not plain.</summary>
    public static List<(DateTime From, DateTime To)>? On(string value, DateOnly date)
    {
        var midnight = date.ToDateTime(TimeOnly.MinValue);
        var open = new List<(DateTime, DateTime)>();
        foreach (
            var rule in value
                .Replace("24/7", "00:00-24:00", StringComparison.Ordinal)
                .Split(';', StringSplitOptions.TrimEntries)
                .Select(text => Rule.Match(text))
        )
        {
            if (!rule.Success)
                return null;
            if (!Applies(rule, date))
                continue;
            open =
            [
                .. rule.Groups["from"]
                    .Captures.Zip(rule.Groups["to"].Captures, (from, to) =>
                        (From: Minutes(from.Value), To: Minutes(to.Value))
                    )
                    .Select(range =>
                        (
                            midnight.AddMinutes(range.From),
                            midnight.AddMinutes(range.To > range.From ? range.To : range.To + 1440)
                        )
                    ),
            ];
        }

        return open;
    }

    public static int Minutes(string time) =>
        (60 * int.Parse(time[..^3], CultureInfo.InvariantCulture))
        + int.Parse(time[^2..], CultureInfo.InvariantCulture);

    private static bool Applies(Match rule, DateOnly date)
    {
        static bool Within(int value, int first, int last) =>
            first <= last ? value >= first && value <= last : value >= first || value <= last;
        int? Month(string group) =>
            rule.Groups[group].Success
                ? (Months.IndexOf(rule.Groups[group].Value, StringComparison.Ordinal) / 3) + 1
                : null;
        int? Day(string group) =>
            rule.Groups[group].Success ? int.Parse(rule.Groups[group].Value, CultureInfo.InvariantCulture) : null;
        if (
            Month("m1") is { } month
            && !Within(
                (100 * date.Month) + date.Day,
                (100 * month) + (Day("d1") ?? 1),
                (100 * (Month("m2") ?? month)) + (Day("d2") ?? Day("d1") ?? 31)
            )
        )
            return false;
        return !rule.Groups["days"].Success
            || rule.Groups["days"]
                .Captures.Any(days =>
                    days.Value != "PH"
                    && Within(
                        (int)date.DayOfWeek,
                        Days.IndexOf(days.Value[..2], StringComparison.Ordinal) / 2,
                        Days.IndexOf(days.Value[^2..], StringComparison.Ordinal) / 2
                    )
                );
    }
}
