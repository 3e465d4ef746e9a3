using System.Globalization;
using System.Numerics;

namespace Wayfare.Sequencing;

// The members that generic arithmetic asks of every number type.
public readonly partial struct Rational
{
    static int INumberBase<Rational>.Radix => 2;

    static Rational IAdditiveIdentity<Rational, Rational>.AdditiveIdentity => Zero;

    static Rational IMultiplicativeIdentity<Rational, Rational>.MultiplicativeIdentity => One;

    static bool INumberBase<Rational>.IsCanonical(Rational value) => true;

    static bool INumberBase<Rational>.IsComplexNumber(Rational value) => false;

    static bool INumberBase<Rational>.IsEvenInteger(Rational value) =>
        value.Denominator.IsOne && value.Numerator.IsEven;

    static bool INumberBase<Rational>.IsFinite(Rational value) => true;

    static bool INumberBase<Rational>.IsImaginaryNumber(Rational value) => false;

    static bool INumberBase<Rational>.IsInfinity(Rational value) => false;

    static bool INumberBase<Rational>.IsInteger(Rational value) => value.Denominator.IsOne;

    static bool INumberBase<Rational>.IsNaN(Rational value) => false;

    static bool INumberBase<Rational>.IsNegative(Rational value) => value.Numerator.Sign < 0;

    static bool INumberBase<Rational>.IsNegativeInfinity(Rational value) => false;

    static bool INumberBase<Rational>.IsNormal(Rational value) => !value.Numerator.IsZero;

    static bool INumberBase<Rational>.IsOddInteger(Rational value) =>
        value.Denominator.IsOne && !value.Numerator.IsEven;

    static bool INumberBase<Rational>.IsPositive(Rational value) => value.Numerator.Sign >= 0;

    static bool INumberBase<Rational>.IsPositiveInfinity(Rational value) => false;

    static bool INumberBase<Rational>.IsRealNumber(Rational value) => true;

    static bool INumberBase<Rational>.IsSubnormal(Rational value) => false;

    static bool INumberBase<Rational>.IsZero(Rational value) => value.Numerator.IsZero;

    static Rational INumberBase<Rational>.MaxMagnitude(Rational x, Rational y) => Abs(x) >= Abs(y) ? x : y;

    static Rational INumberBase<Rational>.MaxMagnitudeNumber(Rational x, Rational y) => Abs(x) >= Abs(y) ? x : y;

    static Rational INumberBase<Rational>.MinMagnitude(Rational x, Rational y) => Abs(x) <= Abs(y) ? x : y;

    static Rational INumberBase<Rational>.MinMagnitudeNumber(Rational x, Rational y) => Abs(x) <= Abs(y) ? x : y;

    static Rational INumberBase<Rational>.Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) =>
        Parse(s, provider);

    static Rational INumberBase<Rational>.Parse(string s, NumberStyles style, IFormatProvider? provider) =>
        Parse(s, provider);

    static bool INumberBase<Rational>.TryParse(
        ReadOnlySpan<char> s,
        NumberStyles style,
        IFormatProvider? provider,
        out Rational result
    ) => TryParse(s, provider, out result);

    static bool INumberBase<Rational>.TryParse(
        string? s,
        NumberStyles style,
        IFormatProvider? provider,
        out Rational result
    ) => TryParse(s, provider, out result);

    static bool INumberBase<Rational>.TryConvertFromChecked<TOther>(TOther value, out Rational result) =>
        TryConvertFrom(value, out result);

    static bool INumberBase<Rational>.TryConvertFromSaturating<TOther>(TOther value, out Rational result) =>
        TryConvertFrom(value, out result);

    static bool INumberBase<Rational>.TryConvertFromTruncating<TOther>(TOther value, out Rational result) =>
        TryConvertFrom(value, out result);

    static bool INumberBase<Rational>.TryConvertToChecked<TOther>(Rational value, out TOther result)
    {
        if (typeof(TOther) == typeof(decimal))
            result = TOther.CreateChecked((decimal)value);
        else if (HasFractions<TOther>())
            result = TOther.CreateChecked((double)value);
        else
            result = TOther.CreateChecked(value.Truncate());

        return true;
    }

    static bool INumberBase<Rational>.TryConvertToSaturating<TOther>(Rational value, out TOther result) =>
        TryConvertSaturating(value, out result);

    static bool INumberBase<Rational>.TryConvertToTruncating<TOther>(Rational value, out TOther result) =>
        TryConvertSaturating(value, out result);

    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => ToString();

    bool ISpanFormattable.TryFormat(
        Span<char> destination,
        out int charsWritten,
        ReadOnlySpan<char> format,
        IFormatProvider? provider
    )
    {
        var text = ToString();
        charsWritten = text.TryCopyTo(destination) ? text.Length : 0;
        return charsWritten > 0;
    }

    private static bool HasFractions<TOther>()
        where TOther : INumberBase<TOther> => !TOther.IsZero(TOther.One / (TOther.One + TOther.One));

    private static bool TryConvertSaturating<TOther>(Rational value, out TOther result)
        where TOther : INumberBase<TOther>
    {
        if (typeof(TOther) == typeof(decimal) && Abs(value) <= decimal.MaxValue)
            result = TOther.CreateSaturating((decimal)value);
        else if (HasFractions<TOther>())
            result = TOther.CreateSaturating((double)value);
        else
            result = TOther.CreateSaturating(value.Truncate());

        return true;
    }

    // A binary floating-point number is taken at its shortest decimal spelling, so 0.1 is 1/10.
    private static bool TryConvertFrom<TOther>(TOther value, out Rational result)
        where TOther : INumberBase<TOther> =>
        TryParse(value.ToString(format: null, CultureInfo.InvariantCulture), provider: null, out result);
}
