using Wayfare.Contracts;
using Wayfare.Testing;
using Wayfare.Tours.Engine.Hours;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Tests.Planning;

namespace Wayfare.Tours.Tests.Hours;

public class TypedHoursTests
{
    /// <param name="week">The times of Monday, Tuesday and Friday. A question mark is uncertain.</param>
    [Theory]
    [InlineData("Tuesday to Sunday, 10am - 5pm", "|10-17|10-17", 0)]
    [InlineData("Daily, 10am - 5pm, Closed on Monday", "|10-17|10-17", 0)]
    [InlineData("10:00-17:00 closed Mondays", "|10-17|10-17", 0)]
    [InlineData("Closed on Monday, Tuesday to Sunday 10am-5pm", "|10-17|10-17", 0)]
    [InlineData("Daily, 10am - 7pm, Last admission at 6pm", "10-19|10-19|10-19", 60)]
    [InlineData("Daily 10am-7pm (last entry 45 minutes before closing)", "10-19|10-19|10-19", 45)]
    [InlineData("W-M 10:00-22:00, Tu 10:00-17:00", "10-22|10-17|10-22", 0)]
    [InlineData("Daily from 7am – 12pm, and 6pm – 9pm", "7-12 18-21|7-12 18-21|7-12 18-21", 0)]
    [InlineData("Saturday to Thursday, 10am – 7pm, Friday, 10am – 9pm", "10-19|10-19|10-21", 0)]
    [InlineData("Daily 10am-6pm, Friday 10am-4pm", "10-18|10-18|10-16", 0)]
    [InlineData("Tuesday to Sunday, 9am – 5pm,Closed on Monday (except on public holidays)", "|9-17|9-17", 0)]
    [InlineData("Main Hall Daily, 10am – 6pm. Garden Daily, 8am – 8pm", "10-18?|10-18?|10-18?", 0)]
    [InlineData("Daily, 7pm - 11pm .Last ticket sale at 10.15pm.F and B open from 5pm", "19-23?|19-23?|19-23?", 45)]
    public void Typed_hours_are_read_as_they_are_meant(string text, string week, int lastAdmissionMinutes)
    {
        var hours = OpeningHours.Parse(text);
        string On(int day) =>
            string.Join(
                ' ',
                hours
                    .Between(new(2027, 6, day), new(2027, 6, day + 1), new(PublicHolidays.Of("DE")))
                    .Select(span => $"{span.From.Hour}-{span.To.Hour}{(span.IsCertain ? "" : "?")}")
            );

        Assert.Equal((week, lastAdmissionMinutes), ($"{On(7)}|{On(8)}|{On(11)}", hours.LastAdmissionMinutes));
    }

    [Theory]
    [InlineData("By appointment only: Monday, 2pm - 3pm")]
    [InlineData("Daily, 9am - 8pm. Closed for renovation until May")]
    [InlineData("Summer: daily 9am-8pm, Winter: daily 9am-4pm")]
    [InlineData("Daily 9am-5pm except Mondays")]
    [InlineData("10:00-18:00 sauf lundi")]
    [InlineData("Daily 9am-5pm, last admission 6pm")]
    public void Words_that_might_shut_a_place_are_reported(string text) =>
        Assert.False(OpeningHours.TryParse(text, out _, out _));

    [Fact]
    public void A_visit_starts_by_the_last_admission()
    {
        var city = Trip.CityOf("a,A,48.1372,11.57,park,5,20,\"Daily 10am-7pm, last admission 6pm\",0");

        Assert.Single(Trip.Plan(city, new() { Days = [Trip.Day(0, "18:00", "20:00")] }).Visits);
        Assert.Equal(
            LeftOutReason.Closed,
            Trip.Plan(city, new() { Days = [Trip.Day(0, "18:01", "20:00")] }).WhyNot("a")
        );
    }

    [Fact]
    public void Few_of_Singapores_hours_stay_unreadable()
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);

        var file = SightFile.Read("s", File.ReadAllBytes(Repository.PublicData("cities/singapore-sights.geojson")));

        Assert.InRange(file.Summary.UnreadableHours.Count, 1, 8);
    }

    [Fact]
    public void Damaged_prose_is_read_or_reported()
    {
        const string Text =
            "Old Hall: Tuesday to Sunday, 9.30am - 5pm (last entry 4pm), closed on Monday and public holidays. Shop daily at 10am";
        var random = new Random(1);

        var read = Enumerable
            .Range(0, 3_000)
            .Count(round =>
                OpeningHours.TryParse(
                    Fuzz.Mangle(Text, random, ";", "(", " closed ", "99", "*", "<br>", "٣", " 13pm "),
                    out _,
                    out _
                )
            );

        Assert.InRange(read, 100, 2_900);
    }
}
