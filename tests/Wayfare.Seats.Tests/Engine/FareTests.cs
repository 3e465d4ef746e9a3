using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Tests.Engine;

public sealed class FareTests
{
    [Fact]
    public void Percentages_multiply_and_the_fare_is_rounded_once()
    {
        var tariff = new Tariff { BaseFare = 101, PerKm = 10 };
        Assert.Equal(1101, tariff.Fare(100, isFirstClass: false, isChild: false, hasRailcard: false));
        Assert.Equal(551, tariff.Fare(100, isFirstClass: false, isChild: true, hasRailcard: false));
        Assert.Equal(661, tariff.Fare(100, isFirstClass: true, isChild: true, hasRailcard: true));
    }

    [Theory]
    [InlineData(48, 0, 999)]
    [InlineData(2, 0, 499)]
    [InlineData(-1, 59, 0)]
    [InlineData(-1, 60, 999)]
    public void A_refund_falls_as_departure_nears_unless_the_train_is_late(
        int hoursLeft,
        int delayMinutes,
        long refund
    ) => Assert.Equal(refund, new Tariff().Refund(999, TimeSpan.FromHours(hoursLeft), delayMinutes));

    [Fact]
    public void Shares_add_up_to_the_price() => Assert.Equal([33, 0, 33, 34], Tariff.Share(100, [50, 0, 50, 50]));

    [Fact]
    public void Vouchers_give_the_lowest_price_of_any_lawful_order_with_the_fewest_spent()
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            var price = random.Next(1, 9000);
            var limit = random.Next(1, 5);
            var vouchers = Enumerable
                .Range(0, random.Next(1, 6))
                .Select(_ =>
                    random.Next(4) switch
                    {
                        0 => new Discount(PercentOff: random.Next(101)),
                        1 => new Discount(AmountOff: random.Next(3000)),
                        2 => new Discount(Cap: random.Next(9000)),
                        _ => new Discount(
                            random.Next(50),
                            random.Next(500),
                            random.Next(9000),
                            MaxCombined: random.Next(1, 4)
                        ),
                    }
                )
                .ToList();
            var steps = VoucherPricing.Apply(price, vouchers, limit);
            Assert.Equal(
                Cheapest(price, vouchers, [], limit),
                (steps.Count == 0 ? price : steps[^1].After, steps.Count)
            );
        }
    }

    private static (long Price, int Spent) Cheapest(decimal price, List<Discount> vouchers, int[] used, int limit) =>
        Enumerable
            .Range(0, vouchers.Count)
            .Except(used)
            .Where(next => used.Length < Math.Min(limit, vouchers[next].MaxCombined))
            .Select(next =>
                Cheapest(
                    Math.Min(
                        (price * (100 - vouchers[next].PercentOff) / 100) - vouchers[next].AmountOff,
                        vouchers[next].Cap ?? long.MaxValue
                    ),
                    vouchers,
                    [.. used, next],
                    Math.Min(limit, vouchers[next].MaxCombined)
                )
            )
            .Append(((long)Math.Max(0, Math.Round(price, MidpointRounding.AwayFromZero)), used.Length))
            .Min();
}
