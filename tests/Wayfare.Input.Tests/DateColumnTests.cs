using System.Globalization;

namespace Wayfare.Input.Tests;

public sealed class DateColumnTests
{
    [Theory]
    [InlineData("2015-01-15T14:00:00Z")]
    [InlineData("2015-01-15 14:00:00 +00:00")]
    [InlineData("2015-01-15T19:30:00.000+0530")]
    [InlineData("2015-01-15 09:00-05")]
    [InlineData("2015/01/15 14:00:00 UTC")]
    [InlineData("01/15/2015 02:00:00 PM")]
    [InlineData("15/1/15 14:00")]
    [InlineData("15.01.2015 14:00")]
    [InlineData("15-Jan-2015 14:00")]
    [InlineData("Thursday, January 15th, 2015 at 2:00 pm")]
    [InlineData("2015 Jan 15 02:00:00 PM")]
    [InlineData("2015年1月15日 14:00")]
    [InlineData("20150115T140000Z")]
    [InlineData("42019.58333333")]
    [InlineData("1421330400")]
    [InlineData("1421330400000")]
    public void Every_spelling_gives_the_same_instant(string text) =>
        Assert.Equal(DateTimeOffset.Parse("2015-01-15T14:00Z", CultureInfo.InvariantCulture), Read(text)[0]);

    [Theory]
    [InlineData("13/02/2015", 2)]
    [InlineData("01/13/2015", 1)]
    public void A_later_row_settles_day_and_month(string later, int month) =>
        Assert.Equal(month, Read("01/02/2015", later)[0].Month);

    [Theory]
    [InlineData("01/02/2015", "02/02/2015", "day or the month first")]
    [InlineData("13/02/2015", "02/13/2015", "other way round")]
    [InlineData("2015-02-01", "2015-02-30", "is not a date")]
    [InlineData("2015-02-01 10:00", "2015-02-01 10:00Z", "only one has a UTC offset")]
    public void A_doubtful_column_is_refused(string first, string second, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Read(first, second)).Cause,
            StringComparison.Ordinal
        );

    [Fact]
    public void Damaged_dates_give_a_result_or_a_clear_error()
    {
        var random = new Random(2);
        for (var round = 0; round < 3_000; round++)
        {
            var letters = (round % 2 == 0 ? "2015-01-15T19:30:00.5+05:30" : "15 Jan 2015 2:00 pm").ToCharArray();
            letters[random.Next(letters.Length)] = "0199:-/. Tz٣"[random.Next(12)];
            var error = Record.Exception(() => Read(new string(letters)));
            Assert.True(error is null or BadInputException, error?.ToString());
        }
    }

    private static DateTimeOffset[] Read(params string[] cells)
    {
        var column = Column.Required("when");
        using var table = Table.Open(
            InputFile.Of("d.csv", "when\n" + string.Join('\n', cells.Select(cell => $"\"{cell}\""))),
            column
        );
        var dates = new DateColumn(table, column);
        while (table.Read())
            dates.Add();
        return dates.Resolve();
    }
}
