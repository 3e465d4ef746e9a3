using System.Globalization;
using System.Numerics;

namespace Wayfare.Sequencing;

/// <summary>An exact fraction of any size, kept in lowest terms. The default value is zero.</summary>
public readonly partial struct Rational : INumber<Rational>
{
    // Less one, so that default(Rational) is 0/1.
    private readonly BigInteger denominatorLessOne;

    /// <exception cref="DivideByZeroException">The denominator is zero.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
            throw new DivideByZeroException();
        var divisor = denominator.IsOne ? denominator : BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (Numerator, denominatorLessOne) = (numerator / divisor, (denominator / divisor) - 1);
    }

    public static Rational Zero => default;

    public static Rational One => 1;

    public BigInteger Numerator { get; }

    /// <summary>Always positive.</summary>
    public BigInteger Denominator => denominatorLessOne + 1;

    public static implicit operator Rational(long value) => new(value, 1);

    public static implicit operator Rational(BigInteger value) => new(value, 1);

    public static implicit operator Rational(int value) => new(value, 1);

    public static implicit operator Rational(decimal value) => Parse(value.ToString(CultureInfo.InvariantCulture), provider: null);

    /// <summary>The nearest double, or an infinity beyond its range.</summary>
    public static explicit operator double(Rational value) => double.Parse(value.ToDecimalString(25), CultureInfo.InvariantCulture);

    /// <summary>The nearest decimal.</summary>
    /// <exception cref="OverflowException">The value is beyond decimal's range.</exception>
    public static explicit operator decimal(Rational value) => decimal.Parse(value.ToDecimalString(32), NumberStyles.Float, CultureInfo.InvariantCulture);

    public static Rational operator +(Rational left, Rational right) =>
        new((left.Numerator * right.Denominator) + (right.Numerator * left.Denominator), left.Denominator * right.Denominator);

    public static Rational operator -(Rational left, Rational right) =>
        new((left.Numerator * right.Denominator) - (right.Numerator * left.Denominator), left.Denominator * right.Denominator);

    public static Rational operator *(Rational left, Rational right) => new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    public static Rational operator /(Rational left, Rational right) => new(left.Numerator * right.Denominator, left.Denominator * right.Numerator);

    public static Rational operator %(Rational left, Rational right) => left - (right * (left / right).Truncate());

    public static Rational operator -(Rational value) => new(-value.Numerator, value.Denominator);

    public static Rational operator +(Rational value) => value;

    public static Rational operator ++(Rational value) => value + One;

    public static Rational operator --(Rational value) => value - One;

    public static bool operator ==(Rational left, Rational right) => left.Equals(right);

    public static bool operator !=(Rational left, Rational right) => !left.Equals(right);

    public static bool operator <(Rational left, Rational right) => left.CompareTo(right) < 0;

    public static bool operator <=(Rational left, Rational right) => left.CompareTo(right) <= 0;

    public static bool operator >(Rational left, Rational right) => left.CompareTo(right) > 0;

    public static bool operator >=(Rational left, Rational right) => left.CompareTo(right) >= 0;

    public static Rational Abs(Rational value) => value.Numerator.Sign < 0 ? -value : value;

    /// <summary>Rounds towards zero.</summary>
    public BigInteger Truncate() => Numerator / Denominator;

    /// <summary>Rounds down.</summary>
    public BigInteger Floor() => Truncate() - (Numerator.Sign < 0 && !Denominator.IsOne ? 1 : 0);

    /// <summary>Rounds up.</summary>
    public BigInteger Ceiling() => -(-this).Floor();

    /// <summary>Rounds to the nearest whole number, and halves away from zero.</summary>
    public BigInteger Round() => (Abs(this) + new Rational(1, 2)).Floor() * Numerator.Sign;

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public int CompareTo(object? obj) => obj switch
    {
        null => 1,
        Rational other => CompareTo(other),
        _ => throw new ArgumentException("A Rational compares only with another.", nameof(obj)),
    };

    public bool Equals(Rational other) => Numerator == other.Numerator && denominatorLessOne == other.denominatorLessOne;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(Numerator, denominatorLessOne);
}
