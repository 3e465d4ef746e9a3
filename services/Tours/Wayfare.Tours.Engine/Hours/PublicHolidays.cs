using System.Collections.Concurrent;
using static System.DayOfWeek;

namespace Wayfare.Tours.Engine.Hours;

/// <summary>The yearly public holidays of a country, or of a region such as <c>DE-BY</c>. One-off holidays are not included.</summary>
public sealed class PublicHolidays
{
    private const int GoodFriday = -2, EasterSunday = 0, EasterMonday = 1, Ascension = 39, WhitSunday = 49, WhitMonday = 50, CorpusChristi = 60;

    private static readonly Dictionary<string, PublicHolidays> ByCode = new Dictionary<string, Func<int, IEnumerable<DateOnly>>>
    {
        ["AT"] = year => Days(year, [101, 106, 501, 815, 1026, 1101, 1208, 1225, 1226], EasterMonday, Ascension, WhitMonday, CorpusChristi),
        ["BE"] = year => Days(year, [101, 501, 721, 815, 1101, 1111, 1225], EasterMonday, Ascension, WhitMonday),
        ["DE"] = year => German(year, []),
        ["DE-BB"] = year => German(year, [1031], EasterSunday, WhitSunday),
        ["DE-BE"] = year => German(year, [308]),
        ["DE-BW"] = year => German(year, [106, 1101], CorpusChristi),
        ["DE-BY"] = year => German(year, [106, 815, 1101], CorpusChristi),
        ["DE-HB"] = year => German(year, [1031]),
        ["DE-HE"] = year => German(year, [], CorpusChristi),
        ["DE-HH"] = year => German(year, [1031]),
        ["DE-MV"] = year => German(year, [308, 1031]),
        ["DE-NI"] = year => German(year, [1031]),
        ["DE-NW"] = year => German(year, [1101], CorpusChristi),
        ["DE-RP"] = year => German(year, [1101], CorpusChristi),
        ["DE-SH"] = year => German(year, [1031]),
        ["DE-SL"] = year => German(year, [815, 1101], CorpusChristi),
        ["DE-SN"] = year => German(year, [1031]).Append(Calendar.OnOrAfter(new(year, 11, 16), Wednesday)),
        ["DE-ST"] = year => German(year, [106, 1031]),
        ["DE-TH"] = year => German(year, [920, 1031]),
        ["ES"] = year => Days(year, [101, 106, 501, 815, 1012, 1101, 1206, 1208, 1225], GoodFriday),
        ["FI"] = year => Days(year, [101, 106, 501, 1206, 1225, 1226], GoodFriday, EasterSunday, EasterMonday, Ascension, WhitSunday)
            .Concat([Calendar.OnOrAfter(new(year, 6, 20), Saturday), Calendar.OnOrAfter(new(year, 10, 31), Saturday)]),
        ["FR"] = year => Days(year, [101, 501, 508, 714, 815, 1101, 1111, 1225], EasterMonday, Ascension, WhitMonday),
        ["GB"] = year => British(year, [101, 1225, 1226], -1, GoodFriday, EasterMonday),
        ["GB-NIR"] = year => British(year, [101, 317, 712, 1225, 1226], -1, GoodFriday, EasterMonday),
        ["GB-SCT"] = year => British(year, [101, 102, 1130, 1225, 1226], 1, GoodFriday),
        ["IT"] = year => Days(year, [101, 106, 425, 501, 602, 815, 1101, 1208, 1225, 1226], EasterSunday, EasterMonday).Concat(year >= 2026 ? [new(year, 10, 4)] : []),
        ["NL"] = year => Days(year, [101, 1225, 1226], EasterSunday, EasterMonday, Ascension, WhitSunday, WhitMonday)
            .Append(new(year, 4, new DateOnly(year, 4, 27).DayOfWeek == Sunday ? 26 : 27)),
        ["PT"] = year => Days(year, [101, 425, 501, 610, 815, 1005, 1101, 1201, 1208, 1225], GoodFriday, EasterSunday, CorpusChristi),
        ["US"] = American,
    }.ToDictionary(entry => entry.Key, entry => new PublicHolidays(entry.Value), StringComparer.OrdinalIgnoreCase);

    private readonly Func<int, IEnumerable<DateOnly>> daysOf;
    private readonly ConcurrentDictionary<int, HashSet<DateOnly>> years = new();

    private PublicHolidays(Func<int, IEnumerable<DateOnly>> daysOf) => this.daysOf = daysOf;

    /// <summary>The ISO 3166 codes of the countries and regions whose holidays are known.</summary>
    public static IReadOnlyCollection<string> Codes => ByCode.Keys;

    /// <summary>The holidays of a country or region; the country's for a region that is not known; otherwise null.</summary>
    public static PublicHolidays? Of(string code) => ByCode.GetValueOrDefault(code) ?? ByCode.GetValueOrDefault(code.Split('-')[0]);

    public bool Contains(DateOnly date) => years.GetOrAdd(date.Year, static (year, daysOf) => [.. daysOf(year), .. daysOf(year + 1)], daysOf).Contains(date);

    /// <param name="dates">Month × 100 + day.</param>
    private static IEnumerable<DateOnly> Days(int year, int[] dates, params int[] afterEaster) =>
        dates.Select(date => new DateOnly(year, date / 100, date % 100)).Concat(afterEaster.Select(Calendar.Easter(year).AddDays));

    private static IEnumerable<DateOnly> German(int year, int[] dates, params int[] afterEaster) =>
        Days(year, [101, 501, 1003, 1225, 1226, .. dates], [GoodFriday, EasterMonday, Ascension, WhitMonday, .. afterEaster]);

    // A holiday on a weekend is made up on the next weekday that is not one already.
    private static List<DateOnly> British(int year, int[] dates, int augustMonday, params int[] afterEaster)
    {
        List<DateOnly> days = [.. Days(year, dates, afterEaster), Calendar.Nth(year, 5, Monday, 1), Calendar.Nth(year, 5, Monday, -1), Calendar.Nth(year, 8, Monday, augustMonday)];
        foreach (var holiday in days.Where(day => day.DayOfWeek is Saturday or Sunday).ToList())
            days.Add(Enumerable.Range(1, 7).Select(holiday.AddDays).First(day => day.DayOfWeek is not (Saturday or Sunday) && !days.Contains(day)));
        return days;
    }

    // A federal holiday on a weekend is also kept on the nearest weekday.
    private static IEnumerable<DateOnly> American(int year) => Days(year, [101, 619, 704, 1111, 1225])
        .SelectMany(day => new[] { day, day.AddDays(day.DayOfWeek switch { Saturday => -1, Sunday => 1, _ => 0 }) })
        .Concat([
            Calendar.Nth(year, 1, Monday, 3), Calendar.Nth(year, 2, Monday, 3), Calendar.Nth(year, 5, Monday, -1),
            Calendar.Nth(year, 9, Monday, 1), Calendar.Nth(year, 10, Monday, 2), Calendar.Nth(year, 11, Thursday, 4)]);
}
