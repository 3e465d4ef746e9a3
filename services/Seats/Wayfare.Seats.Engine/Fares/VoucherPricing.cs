using Wayfare.Sequencing;

namespace Wayfare.Seats.Engine;

/// <summary>Takes the percentage off, then the amount, then applies the cap. Amounts are minor units.</summary>
/// <param name="MaxCombined">The most vouchers that a booking may use if this is one of them.</param>
/// <param name="PercentOff">From 0 to 100.</param>
/// <param name="AmountOff">Taken off after the percentage.</param>
/// <param name="Cap">The price becomes at most this.</param>
public sealed record Discount(
    decimal PercentOff = 0,
    long AmountOff = 0,
    long? Cap = null,
    int MaxCombined = int.MaxValue
);

/// <summary>The price before and after one voucher.</summary>
/// <param name="Voucher">The position in the list of discounts.</param>
/// <param name="Before">The price before it.</param>
/// <param name="After">The price after it.</param>
public sealed record DiscountStep(int Voucher, long Before, long After);

/// <summary>
/// Applies vouchers in the cheapest order. Each is a function min(ax + b, c), so this is the composition order of
/// Kawase, Makino and Seimi. The arithmetic is exact, and the price is rounded once, half up; each step shows the price
/// so far, so rounded.
/// </summary>
public static class VoucherPricing
{
    /// <summary>
    /// The steps to the lowest price, which is never below zero. Of equally cheap ways, it takes one with the fewest
    /// vouchers.
    /// </summary>
    public static IReadOnlyList<DiscountStep> Apply(long price, IReadOnlyList<Discount> vouchers, int maxCombined)
    {
        List<DiscountStep> best = [];
        for (var count = 1; count <= Math.Min(maxCombined, vouchers.Count); count++)
        {
            var allowed = Enumerable.Range(0, vouchers.Count).Where(i => vouchers[i].MaxCombined >= count).ToArray();
            if (allowed.Length < count)
                break;
            var order = CompositionOrder
                .AtMost([.. allowed.Select(i => FunctionOf(vouchers[i]))], price, count, Goal.Minimize)
                .Order;
            var steps = StepsOf(price, [.. order.Select(position => allowed[position])], vouchers);
            if (steps.Count > 0 && steps[^1].After < (best.Count > 0 ? best[^1].After : price))
                best = steps;
        }

        return best;
    }

    private static LinearFunction<Rational> FunctionOf(Discount voucher) =>
        new(Rational.One - ((Rational)voucher.PercentOff / 100), -voucher.AmountOff)
        {
            Cap = voucher.Cap is { } cap ? (Rational)cap : null,
        };

    private static List<DiscountStep> StepsOf(Rational price, int[] order, IReadOnlyList<Discount> vouchers)
    {
        var steps = new List<DiscountStep>();
        foreach (var voucher in order)
        {
            var after = FunctionOf(vouchers[voucher]).Apply(price);
            steps.Add(new DiscountStep(voucher, Rounded(price), Rounded(after)));
            price = after;
        }

        return steps;
    }

    private static long Rounded(Rational price) =>
        price < Rational.Zero ? 0 : (long)(((2 * price.Numerator) + price.Denominator) / (2 * price.Denominator));
}
