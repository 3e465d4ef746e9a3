using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;

namespace Wayfare.Sequencing;

public readonly partial struct Rational
{
    private const int MaxParsedExponent = 9_999;

    /// <summary>Reads <c>3/4</c>, <c>-0.75</c> or <c>7.5e-1</c>, in every culture alike.</summary>
    public static Rational Parse(ReadOnlySpan<char> s, IFormatProvider? provider) =>
        TryParse(s, provider, out var result)
            ? result
            : throw new FormatException($"\"{s}\" is neither a decimal number nor a fraction.");

    /// <inheritdoc cref="Parse(ReadOnlySpan{char}, IFormatProvider)"/>
    public static Rational Parse(string s, IFormatProvider? provider) => Parse(s.AsSpan(), provider);

    /// <inheritdoc/>
    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Rational result) =>
        TryParse(s.AsSpan(), provider, out result);

    /// <inheritdoc/>
    public static bool TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out Rational result)
    {
        var slash = s.IndexOf('/');
        if (slash < 0)
            return TryParseDecimal(s, out result);
        result = Zero;
        if (
            !TryParseDecimal(s[..slash], out var above)
            || !TryParseDecimal(s[(slash + 1)..], out var below)
            || below == Zero
        )
            return false;
        result = above / below;
        return true;
    }

    /// <summary>The fraction, as <c>3/4</c> or <c>5</c>.</summary>
    public override string ToString() =>
        Denominator.IsOne
            ? Numerator.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");

    /// <summary>
    /// The value in decimal, rounded to this many significant digits: <c>0.75</c>, or <c>1.5e+400</c> when it is very
    /// large or small.
    /// </summary>
    public string ToDecimalString(int significantDigits)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(significantDigits, 1);
        if (Numerator.IsZero)
            return "0";

        // The logarithm can be off by one next to a power of ten, so the exponent is taken from the digits.
        var size = BigInteger.Abs(Numerator);
        var shift = significantDigits - 1 - (int)Math.Floor(BigInteger.Log10(size) - BigInteger.Log10(Denominator));
        var above = size * BigInteger.Pow(10, Math.Max(shift, 0));
        var below = Denominator * BigInteger.Pow(10, Math.Max(-shift, 0));
        var allDigits = (((2 * above) + below) / (2 * below)).ToString(CultureInfo.InvariantCulture);
        var digits = allDigits.TrimEnd('0');
        var exponent = allDigits.Length - 1 - shift;
        var text = exponent switch
        {
            < -7 or > 28 => string.Create(
                CultureInfo.InvariantCulture,
                $"{digits.Insert(1, ".").TrimEnd('.')}e{exponent:+0;-0}"
            ),
            < 0 => "0." + new string('0', -exponent - 1) + digits,
            _ => digits.PadRight(exponent + 1, '0').Insert(exponent + 1, ".").TrimEnd('.'),
        };
        return Numerator.Sign < 0 ? "-" + text : text;
    }

    private static bool TryParseDecimal(ReadOnlySpan<char> text, out Rational result)
    {
        result = Zero;
        text = text.Trim();
        var mark = text.IndexOfAny('e', 'E');
        var exponent = 0;
        if (
            mark >= 0
            && (
                !int.TryParse(
                    text[(mark + 1)..],
                    NumberStyles.AllowLeadingSign,
                    CultureInfo.InvariantCulture,
                    out exponent
                )
                || Math.Abs((long)exponent) > MaxParsedExponent
            )
        )
            return false;

        var mantissa = mark < 0 ? text : text[..mark];
        var point = mantissa.IndexOf('.');
        var fraction = point < 0 ? [] : mantissa[(point + 1)..];
        var digits = string.Concat(point < 0 ? mantissa : mantissa[..point], fraction);
        if (
            fraction.ContainsAnyExceptInRange('0', '9')
            || !BigInteger.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole)
        )
            return false;
        exponent -= fraction.Length;
        result = new Rational(
            whole * BigInteger.Pow(10, Math.Max(exponent, 0)),
            BigInteger.Pow(10, Math.Max(-exponent, 0))
        );
        return true;
    }
}
