using System.Globalization;
using System.Text.RegularExpressions;

namespace Wayfare.Input.Values;

/// <summary>A date as written. When <paramref name="IsOrderOpen"/>, day and month may be the other way round.</summary>
internal readonly record struct WrittenDate(
    int Year,
    int Month,
    int Day,
    bool IsOrderOpen,
    TimeSpan Time,
    TimeSpan? Offset
);

/// <summary>Reads one date, with or without a time, in any common spelling.</summary>
internal static partial class DateText
{
    private const RegexOptions Options =
        RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant | RegexOptions.IgnoreCase;

    private static readonly string[] MonthNames =
    [
        "january januar janvier enero gennaio",
        "february februar février febrero febbraio",
        "march märz mrz mars marzo",
        "april avril abril aprile",
        "may mai mayo maggio",
        "june juni juin junio giugno",
        "july juli juillet julio luglio",
        "august août agosto",
        "september septembre septiembre settembre",
        "october oktober octobre octubre ottobre",
        "november novembre noviembre",
        "december dezember décembre diciembre dicembre",
    ];

    [GeneratedRegex(
        @"(T|,? +(at )?|_)(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(:(?<s>[0-9]{2})([.,](?<f>[0-9]{1,9}))?)? ?((?<half>[ap])\.?m\.?)? ?(?<utc>Z|UTC|GMT)? ?((?<sign>[-+])(?<oh>[0-9]{1,2}):?(?<om>[0-9]{2})?)?( UTC)?\z",
        Options,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex Clock { get; }

    [GeneratedRegex(
        @"\A(?<y>(19|20)[0-9]{2})(?<mo>[0-9]{2})(?<d>[0-9]{2})([T ]?(?<h>[0-9]{2})(?<m>[0-9]{2})(?<s>[0-9]{2})(?<utc>Z)?|\.0)?\z",
        Options,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex Compact { get; }

    [GeneratedRegex(
        @"\A((mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?<part>[0-9]{1,4}|[\p{L}]{3,10})((st|nd|rd|th)?[-/., 年月]+(?<part>[0-9]{1,4}|[\p{L}]{3,10})){2}[.日]?\z",
        Options,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex ThreeParts { get; }

    public static WrittenDate? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length > InputLimits.ValueCharacters)
            return null;
        var text = Compact.Replace(NumberText.Narrowed(cell), match =>
            match.Result(match.Groups["h"].Success ? "${y}-${mo}-${d} ${h}:${m}:${s}${utc}" : "${y}-${mo}-${d}")
        );
        if (
            double.TryParse(
                text.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var count
            )
        )
            return FromCount(count);

        var clock = Clock.Match(text);
        var date = ParseDay(clock.Success ? text[..clock.Index] : text);
        return clock.Success && date is { } day ? WithClock(day, clock.Groups) : date;
    }

    private static WrittenDate? FromCount(double count)
    {
        (DateTime At, TimeSpan? Offset)? moment = count switch
        {
            >= 10_000 and < 80_000 => (
                new DateTime(1899, 12, 30, 0, 0, 0, DateTimeKind.Unspecified).AddSeconds(Math.Round(count * 86_400)),
                null
            ),
            >= 1e8 and < 1e10 => (DateTime.UnixEpoch.AddMilliseconds(Math.Round(count * 1000)), TimeSpan.Zero),
            >= 1e11 and < 1e13 => (DateTime.UnixEpoch.AddMilliseconds(count), TimeSpan.Zero),
            _ => null,
        };
        if (moment is null)
            return null;

        var (at, offset) = moment.Value;
        return new WrittenDate(at.Year, at.Month, at.Day, IsOrderOpen: false, at.TimeOfDay, offset);
    }

    private static WrittenDate? ParseDay(string text)
    {
        if (
            ThreeParts.Match(text).Groups["part"].Captures
            is not [{ Value: var first }, { Value: var second }, { Value: var third }]
        )
            return null;
        var startsWithName = char.IsLetter(first[0]);
        var (year, month, day) = first.Length switch
        {
            _ when startsWithName => (third, first, second),
            4 => (first, second, third),
            _ => (third, second, first),
        };
        if (char.IsLetter(year[0]) || char.IsLetter(day[0]) || year.Length is not (2 or 4))
            return null;

        // Dots are written day first everywhere. Slashes and dashes depend on the country.
        var isOrderOpen =
            !startsWithName
            && first.Length < 4
            && !char.IsLetter(month[0])
            && !text.Contains('.', StringComparison.Ordinal);
        var century = Whole(year) < 70 ? 2000 : 1900;
        var fullYear = Whole(year) + (year.Length == 4 ? 0 : century);
        return new WrittenDate(
            fullYear,
            char.IsLetter(month[0]) ? MonthNamed(month) : Whole(month),
            Whole(day),
            isOrderOpen,
            TimeSpan.Zero,
            Offset: null
        );
    }

    private static int MonthNamed(string name) =>
        1
        + Array.FindIndex(MonthNames, names =>
            names.Split(' ').Any(full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase))
        );

    private static WrittenDate? WithClock(WrittenDate day, GroupCollection parts)
    {
        var hour = Whole(parts["h"].Value);
        var minute = Whole(parts["m"].Value);
        var second = Whole(parts["s"].Value);
        if (parts["half"].Success && hour <= 12)
            hour = (hour % 12) + (parts["half"].Value is "p" or "P" ? 12 : 0);
        var time =
            new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(Whole(parts["f"].Value.PadRight(7, '0')[..7]));
        var offset = new TimeSpan(Whole(parts["oh"].Value), Whole(parts["om"].Value), 0);
        if (time > TimeSpan.FromDays(1) || minute > 59 || second > 60 || offset.TotalHours > 14)
            return null;
        var hasOffset = parts["sign"].Success || parts["utc"].Success;
        var signedOffset = parts["sign"].Value == "-" ? -offset : offset;
        return day with { Time = time, Offset = hasOffset ? signedOffset : null };
    }

    private static int Whole(string digits) => digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);
}
