using System.Globalization;
using System.Text.Json.Nodes;
using Wayfare.Testing;
using Wayfare.Tours.Engine.Hours;

namespace Wayfare.Tours.Tests.Hours;

public class OpeningHoursTests
{
    private static readonly HoursContext Germany = new(PublicHolidays.Of("DE"));

    // 1 March 2027 is a Monday, and Easter is on 28 March.
    [Theory]
    [InlineData("Mo-Fr 10:00-18:00; We 12:00-14:00", "2027-03-03", "12:00-14:00")]
    [InlineData("Mo-Fr 10:00-12:00, We 14:00-16:00", "2027-03-03", "10:00-12:00 14:00-16:00")]
    [InlineData("10:00-18:00; 12:00-13:00 off", "2027-03-03", "10:00-12:00 13:00-18:00")]
    [InlineData("Sa 22:00-04:00; Su off", "2027-03-07", "00:00-04:00")]
    [InlineData("Sa 20:00-26:00", "2027-03-07", "00:00-02:00")]
    [InlineData("Sa-Mo 10:00-12:00", "2027-03-01", "10:00-12:00")]
    [InlineData("Mo[1] 10:00-12:00", "2027-03-08", "")]
    [InlineData("Mo[2-3] 10:00-12:00", "2027-03-08", "10:00-12:00")]
    [InlineData("We[-1] 10:00-12:00", "2027-03-31", "10:00-12:00")]
    [InlineData("Sa[-1] +1 day 10:00-12:00", "2027-08-01", "10:00-12:00")]
    [InlineData("Nov-Feb 10:00-16:00; Mar-Oct 09:00-18:00", "2027-01-15", "10:00-16:00")]
    [InlineData("10:00-18:00; Dec 24-Jan 02 off", "2028-01-02", "")]
    [InlineData("10:00-18:00; Dec 24,25,31 off", "2027-12-31", "")]
    [InlineData("10:00-18:00; Dec 24,PH off", "2027-12-24", "")]
    [InlineData("10:00-18:00; Feb 29 off", "2027-03-01", "10:00-18:00")]
    [InlineData("10:00-18:00; 2026 Dec 20-2027 Mar 01 off", "2027-03-01", "")]
    [InlineData("10:00-18:00; 2026 Mar 01 off", "2027-03-01", "10:00-18:00")]
    [InlineData("2025-2029/2 10:00-11:00", "2028-03-01", "")]
    [InlineData("2027 Feb 01+ 10:00-11:00", "2030-01-01", "10:00-11:00")]
    [InlineData("10:00-18:00; easter -2 days off", "2027-03-26", "")]
    [InlineData("easter-Oct 31 10:00-18:00", "2027-03-27", "")]
    [InlineData("easter -2 days-easter +1 day 10:00-18:00", "2027-03-29", "10:00-18:00")]
    [InlineData("Mar Su[-1]-Oct Su[-1] -1 day 10:00-18:00", "2027-10-31", "")]
    [InlineData("Dec 25 -Su -21 days-Dec 24 10:00-20:00", "2027-11-28", "10:00-20:00")]
    [InlineData("week 01-53/2 Mo 10:00-12:00", "2027-03-01", "10:00-12:00")]
    [InlineData("week 02-52/2 Mo 10:00-12:00", "2027-03-01", "")]
    [InlineData("Mo-Fr 10:00-18:00; PH off", "2027-03-29", "")]
    [InlineData("PH -1 day 10:00-12:00", "2027-03-25", "10:00-12:00")]
    [InlineData("Tu-Su 10:00-18:00; PH Mo 10:00-14:00", "2027-03-26", "10:00-18:00")]
    [InlineData("Mo 10:00-12:00 || 11:00-13:00", "2027-03-01", "10:00-13:00")]
    [InlineData("Mo 18:00+", "2027-03-01", "18:00-00:00?")]
    [InlineData("Mo 10:00-12:00 \"ring; the bell\"", "2027-03-01", "10:00-12:00?")]
    [InlineData("Mo \"by appointment\"", "2027-03-01", "")]
    [InlineData("Mo 10:00-12:00 unknown", "2027-03-01", "")]
    [InlineData("Mo 10:00-12:00; SH off", "2027-03-01", "10:00-12:00?")]
    [InlineData("Mon - Fri 11am - 11pm, Sun 2pm - 10pm", "2027-03-07", "14:00-22:00")]
    [InlineData("Mo.-Fr.: 9.30 bis 18 Uhr Sa 10-14", "2027-03-06", "10:00-14:00")]
    [InlineData("Weekdays 9-5", "2027-03-01", "09:00-17:00")]
    [InlineData("Apr-Oct 10-18", "2027-10-30", "10:00-18:00")]
    [InlineData("10:00–18:00 Di-So", "2027-03-01", "")]
    [InlineData("daily 0900-2000; 24.12. geschlossen", "2027-12-23", "09:00-20:00")]
    public void A_value_is_open_at_these_times_of_a_date(string value, string date, string expected)
    {
        var day = DateOnly.Parse(date, CultureInfo.InvariantCulture);
        var spans = OpeningHours.Parse(value).Between(day, day.AddDays(1), Germany);
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                spans.Select(span =>
                    FormattableString.Invariant($"{span.From:HH:mm}-{span.To:HH:mm}{(span.IsCertain ? "" : "?")}")
                )
            )
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("ask at the desk")]
    [InlineData("Mo-Fr 10:00")]
    [InlineData("Mo-Fr 25:00-26:00")]
    [InlineData("Mo-Fr 10:61-12:00")]
    [InlineData("Feb 30 10:00-12:00")]
    [InlineData("Mo-Xx 10:00-12:00")]
    [InlineData("Mo 11-1")]
    [InlineData("Mo 10:00-12:00 \"open")]
    public void What_cannot_be_read_is_reported_not_guessed(string value) =>
        Assert.False(OpeningHours.TryParse(value, out _, out _));

    [Theory]
    [InlineData("AT", "2027-10-26 2027-05-27", "2027-03-26")]
    [InlineData("DE-BY", "2027-01-06 2027-05-27", "2027-10-31")]
    [InlineData("FR", "2027-07-14 2027-05-06", "2027-12-26")]
    [InlineData("IT", "2027-04-25 2027-06-02", "2027-03-26")]
    [InlineData("ES", "2027-10-12 2027-03-26", "2027-03-29")]
    [InlineData("PT", "2027-06-10 2027-12-01", "2027-03-29")]
    [InlineData("FI", "2027-06-26 2027-11-06", "2027-06-19")]
    [InlineData("GB", "2027-12-27 2027-12-28 2027-08-30", "2027-12-29")]
    [InlineData("DK", "2027-03-25 2027-05-06", "2027-04-23")]
    [InlineData("PL", "2027-05-03 2027-11-11 2027-12-24", "2027-03-26")]
    [InlineData("CH-ZH", "2027-08-01 2027-03-26", "2027-11-01")]
    [InlineData("JP", "2027-02-11 2027-03-22", "2027-12-25")]
    [InlineData("IT", "2027-10-04", "2025-10-04")]
    [InlineData("NL", "2027-03-28 2027-05-16", "2027-05-05")]
    [InlineData("PT", "2027-05-27", "2027-02-09")]
    [InlineData("TR", "2027-10-29", "2999-03-02")]
    [InlineData("US", "2027-11-25 2027-07-05 2027-12-31", "2027-03-29")]
    public void Countries_have_their_own_holidays(string country, string holidays, string workday)
    {
        bool IsHoliday(string date) =>
            PublicHolidays.Of(country)!.Contains(DateOnly.Parse(date, CultureInfo.InvariantCulture));
        Assert.All(holidays.Split(' '), date => Assert.True(IsHoliday(date)));
        Assert.False(IsHoliday(workday));
    }

    [Theory]
    [InlineData(48.137, 11.575, 2, 6, (5 * 60) + 14, (21 * 60) + 17)]
    [InlineData(48.137, 11.575, 1, 12, (8 * 60) + 1, (16 * 60) + 22)]
    [InlineData(-33.87, 151.21, 11, 12, (5 * 60) + 41, (20 * 60) + 5)]
    public void The_sun_rises_and_sets_within_three_minutes_of_the_almanac(
        double lat,
        double lon,
        int offsetHours,
        int month,
        int rise,
        int set
    )
    {
        var solstice = new DateOnly(2027, month, 21);
        var span = Assert.Single(
            OpeningHours
                .Parse("sunrise-sunset")
                .Between(solstice, solstice.AddDays(1), new(null, (lat, lon), _ => TimeSpan.FromHours(offsetHours)))
        );
        Assert.Equal(rise, span.From.TimeOfDay.TotalMinutes, 3.0);
        Assert.Equal(set, span.To.TimeOfDay.TotalMinutes, 3.0);
    }

    [Fact]
    public void Real_values_agree_with_the_reference_reader()
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var rows = File.ReadLines(Repository.PublicData("cities/opening-hours.jsonl"))
            .Select(line => JsonNode.Parse(line)!)
            .ToLookup(row => row["sloppy"] is not null);
        static bool Agrees(JsonNode row) =>
            OpeningHours.TryParse((string)row["value"]!, out var hours, out _)
            && hours
                .Between(new(2027, 3, 22), new(2027, 4, 5), Germany)
                .Select(span => FormattableString.Invariant($"{span.From:yyyy-MM-ddTHH:mm} {span.To:yyyy-MM-ddTHH:mm}"))
                .SequenceEqual(row["open"]!.AsArray().Select(pair => $"{pair![0]} {pair[1]}"));
        var differing = rows[false].Where(row => !Agrees(row)).Select(row => (string)row["value"]!).ToList();
        var unread = rows[true]
            .Select(row => (string)row["value"]!)
            .Where(value => !OpeningHours.TryParse(value, out _, out _))
            .ToList();
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{differing.Count} well-formed values differ, {unread.Count} sloppy ones are not read:\n{string.Join('\n', differing.Concat(unread))}"
        );
        Assert.InRange(differing.Count, 0, rows[false].Count() / 100);
        Assert.InRange(unread.Count, 0, 2);
    }

    [Fact]
    public void Damaged_values_are_read_or_reported()
    {
        string[] values =
        [
            "2027 Mar Su[-1] -1 day-Oct 31,Dec 24-26: Mo-Fr,PH 10:00-12:00,14:00+ open \"x\"; week 1-9/2 off || (sunrise+01:00)-dusk",
            "easter +3 days-Dec 25 +Su Sa[1-2,-1] 9am-5pm, 2999+ 24/7",
        ];
        var random = new Random(1);
        var read = 0;
        for (var round = 0; round < 20_000; round++)
        {
            var text = Fuzz.Mangle(
                values[round % 2],
                random,
                "-",
                ",",
                "0",
                "99",
                " 1990 ",
                " 2999 ",
                " Feb ",
                " easter ",
                "48:00",
                "[",
                "+",
                " 300 days",
                "٣",
                " 31.2. ",
                "sunset"
            );
            if (!OpeningHours.TryParse(text, out var hours, out _))
                continue;
            read++;
            var from = new DateOnly(random.GetItems([1900, 2027, 2999], 1)[0], 1, 1).AddDays(random.Next(360));
            Assert.All(
                hours.Between(
                    from,
                    from.AddDays(2),
                    new(Germany.Holidays, (random.Next(-90, 91), 170), _ => TimeSpan.Zero)
                ),
                span => Assert.True(span.From < span.To)
            );
        }

        Assert.InRange(read, 200, 19_000);
    }
}
