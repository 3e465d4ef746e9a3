namespace Wayfare.Tours.Engine.Hours;

/// <summary>
/// The words of opening hours, with the English and German spellings that people use in place of the official ones.
/// </summary>
internal static class Vocabulary
{
    private static readonly string[] Weekdays =
    [
        "su sun sunday sundays so sonntag sonntags",
        "mo m mon monday mondays montag montags",
        "tu tue tues tuesday tuesdays di dienstag dienstags",
        "we w wed weds wednesday wednesdays mi mittwoch mittwochs",
        "th thu thur thurs thursday thursdays do donnerstag donnerstags",
        "fr f fri friday fridays freitag freitags",
        "sa sat saturday saturdays samstag samstags",
    ];

    private static readonly string[] Months =
    [
        "jan january januar",
        "feb february februar",
        "mar march mär märz",
        "apr april",
        "may mai",
        "jun june juni",
        "jul july juli",
        "aug august",
        "sep sept september",
        "oct october okt oktober",
        "nov november",
        "dec december dez dezember",
    ];

    private static readonly (string Words, Token[] Meaning)[] Others =
    [
        ("off closed geschlossen ruhetag", [new(Kind.State, (int)State.Closed)]),
        ("open geöffnet", [new(Kind.State, (int)State.Open)]),
        ("unknown", [new(Kind.State, (int)State.Unknown)]),
        ("ph holiday holidays feiertag feiertags feiertage", [new(Kind.PublicHoliday)]),
        ("sh", [new(Kind.SchoolHoliday)]),
        ("easter ostern", [new(Kind.Easter)]),
        ("week", [new(Kind.Week)]),
        ("day days", [new(Kind.Days)]),
        ("dawn", [new(Kind.Sun, (int)SunEvent.Dawn)]),
        ("sunrise sonnenaufgang", [new(Kind.Sun, (int)SunEvent.Sunrise)]),
        ("sunset sundown sonnenuntergang", [new(Kind.Sun, (int)SunEvent.Sunset)]),
        ("dusk", [new(Kind.Sun, (int)SunEvent.Dusk)]),
        ("noon", [new(Kind.Time, 12 * 60)]),
        ("midnight", [new(Kind.Time, 0)]),
        ("am", [new(Kind.HalfOfDay, 0)]),
        ("pm", [new(Kind.HalfOfDay, 12)]),
        ("to bis till until through thru", [new(Kind.Dash)]),
        ("and und", [new(Kind.Comma)]),
        ("daily everyday täglich tgl", [new(Kind.Weekday, 1), new(Kind.Dash), new(Kind.Weekday, 0)]),
        ("weekdays", [new(Kind.Weekday, 1), new(Kind.Dash), new(Kind.Weekday, 5)]),
        ("weekend weekends wochenende", [new(Kind.Weekday, 6), new(Kind.Dash), new(Kind.Weekday, 0)]),
        ("h uhr from von on every public", []),
    ];

    public static Dictionary<string, Token[]> Words { get; } =
        Others
            .Concat(Weekdays.Select((words, day) => (Words: words, Meaning: new[] { new Token(Kind.Weekday, day) })))
            .Concat(
                Months.Select((words, month) => (Words: words, Meaning: new[] { new Token(Kind.Month, month + 1) }))
            )
            .SelectMany(entry => entry.Words.Split(' ').Select(word => (word, entry.Meaning)))
            .ToDictionary(entry => entry.word, entry => entry.Meaning, StringComparer.OrdinalIgnoreCase);
}
