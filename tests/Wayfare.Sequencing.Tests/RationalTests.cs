using System.Numerics;

namespace Wayfare.Sequencing.Tests;

public sealed class RationalTests
{
    [Theory]
    [InlineData("0.75", "3/4", "0.75")]
    [InlineData("-6/8", "-3/4", "-0.75")]
    [InlineData("2/3", "2/3", "0.66667")]
    [InlineData("1.2e3", "1200", "1200")]
    [InlineData("-.5E-2", "-1/200", "-0.005")]
    [InlineData("9.999999", "9999999/1000000", "10")]
    [InlineData("0", "0", "0")]
    public void Text_is_read_exactly_and_written_in_lowest_terms(string text, string fraction, string rounded)
    {
        var number = Rational.Parse(text, provider: null);
        Assert.Equal((fraction, rounded), (number.ToString(), number.ToDecimalString(5)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("1/0")]
    [InlineData(".-5")]
    [InlineData("1e99999")]
    [InlineData("NaN")]
    public void Other_text_is_refused(string text) => Assert.False(Rational.TryParse(text, provider: null, out _));

    [Fact]
    public void Arithmetic_and_rounding_agree_with_decimals()
    {
        var random = new Random(4);
        for (var round = 0; round < 2_000; round++)
        {
            var left = random.Next(-999, 1000) / 20m;
            var right = random.Next(1, 1000) / 8m;
            Rational x = left;
            Rational y = right;
            Assert.Equal(
                (left + right, left - right, left * right, left % right),
                ((decimal)(x + y), (decimal)(x - y), (decimal)(x * y), (decimal)(x % y))
            );
            Assert.Equal((x, left < right, (double)left), (x / y * y, x < y, (double)x));
            Assert.Equal(
                (
                    new BigInteger(Math.Floor(left)),
                    new BigInteger(Math.Ceiling(left)),
                    new BigInteger(Math.Round(left, MidpointRounding.AwayFromZero))
                ),
                (x.Floor(), x.Ceiling(), x.Round())
            );
        }
    }
}
