using System.Globalization;
using System.Numerics;

namespace Wayfare.Sequencing;

/// <summary>An exact fraction of any size, kept in lowest terms. The default value is zero.</summary>
public readonly partial struct Rational : INumber<Rational>
{
    // The denominator is stored less one, so that default(Rational) is 0/1.
    private readonly BigInteger denominatorLessOne;

    /// <summary>Makes a fraction in its lowest terms.</summary>
    /// <exception cref="DivideByZeroException">The denominator is zero.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
            throw new DivideByZeroException();
        var divisor = denominator.IsOne
            ? denominator
            : BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        denominatorLessOne = (denominator / divisor) - 1;
    }

    /// <inheritdoc/>
    public static Rational Zero => default;

    /// <inheritdoc/>
    public static Rational One => 1;

    /// <summary>In lowest terms, with the fraction's sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>Always positive.</summary>
    public BigInteger Denominator => denominatorLessOne + 1;

    /// <summary>Converts a number exactly.</summary>
    public static implicit operator Rational(long value) => new(value, 1);

    /// <summary>Converts a number exactly.</summary>
    public static implicit operator Rational(BigInteger value) => new(value, 1);

    /// <summary>Converts a number exactly.</summary>
    public static implicit operator Rational(int value) => new(value, 1);

    /// <summary>Converts a number exactly.</summary>
    public static implicit operator Rational(decimal value) =>
        Parse(value.ToString(CultureInfo.InvariantCulture), provider: null);

    /// <summary>The nearest double, or an infinity beyond its range.</summary>
    public static explicit operator double(Rational value) =>
        double.Parse(value.ToDecimalString(25), CultureInfo.InvariantCulture);

    /// <summary>The nearest decimal.</summary>
    /// <exception cref="OverflowException">The value is beyond decimal's range.</exception>
    public static explicit operator decimal(Rational value) =>
        decimal.Parse(value.ToDecimalString(32), NumberStyles.Float, CultureInfo.InvariantCulture);

    /// <inheritdoc/>
    public static Rational operator +(Rational left, Rational right) =>
        new(
            (left.Numerator * right.Denominator) + (right.Numerator * left.Denominator),
            left.Denominator * right.Denominator
        );

    /// <inheritdoc/>
    public static Rational operator -(Rational left, Rational right) =>
        new(
            (left.Numerator * right.Denominator) - (right.Numerator * left.Denominator),
            left.Denominator * right.Denominator
        );

    /// <inheritdoc/>
    public static Rational operator *(Rational left, Rational right) =>
        new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    /// <inheritdoc/>
    public static Rational operator /(Rational left, Rational right) =>
        new(left.Numerator * right.Denominator, left.Denominator * right.Numerator);

    /// <inheritdoc/>
    public static Rational operator %(Rational left, Rational right) => left - (right * (left / right).Truncate());

    /// <inheritdoc/>
    public static Rational operator -(Rational value) => new(-value.Numerator, value.Denominator);

    /// <inheritdoc/>
    public static Rational operator +(Rational value) => value;

    /// <inheritdoc/>
    public static Rational operator ++(Rational value) => value + One;

    /// <inheritdoc/>
    public static Rational operator --(Rational value) => value - One;

    /// <inheritdoc/>
    public static bool operator ==(Rational left, Rational right) => left.Equals(right);

    /// <inheritdoc/>
    public static bool operator !=(Rational left, Rational right) => !left.Equals(right);

    /// <inheritdoc/>
    public static bool operator <(Rational left, Rational right) => left.CompareTo(right) < 0;

    /// <inheritdoc/>
    public static bool operator <=(Rational left, Rational right) => left.CompareTo(right) <= 0;

    /// <inheritdoc/>
    public static bool operator >(Rational left, Rational right) => left.CompareTo(right) > 0;

    /// <inheritdoc/>
    public static bool operator >=(Rational left, Rational right) => left.CompareTo(right) >= 0;

    /// <inheritdoc/>
    public static Rational Abs(Rational value) => value.Numerator.Sign < 0 ? -value : value;

    /// <summary>Rounds towards zero.</summary>
    public BigInteger Truncate() => Numerator / Denominator;

    /// <summary>Rounds down.</summary>
    public BigInteger Floor() => Truncate() - (Numerator.Sign < 0 && !Denominator.IsOne ? 1 : 0);

    /// <summary>Rounds up.</summary>
    public BigInteger Ceiling() => -(-this).Floor();

    /// <summary>Rounds to the nearest whole number, and halves away from zero.</summary>
    public BigInteger Round() => (Abs(this) + new Rational(1, 2)).Floor() * Numerator.Sign;

    /// <inheritdoc/>
    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <inheritdoc/>
    public int CompareTo(object? obj) =>
        obj switch
        {
            null => 1,
            Rational other => CompareTo(other),
            _ => throw new ArgumentException("A Rational compares only with another.", nameof(obj)),
        };

    /// <inheritdoc/>
    public bool Equals(Rational other) =>
        Numerator == other.Numerator && denominatorLessOne == other.denominatorLessOne;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Numerator, denominatorLessOne);
}
