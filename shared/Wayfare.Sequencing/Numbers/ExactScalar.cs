using System.Numerics;

namespace Wayfare.Sequencing.Numbers;

/// <summary>A number type that needs no help against rounding or overflow.</summary>
internal readonly record struct ExactScalar<T>(T Value) : IScalar<ExactScalar<T>>
    where T : struct, INumber<T>
{
    public static ExactScalar<T> Zero => new(T.Zero);

    public static ExactScalar<T> One => new(T.One);

    public static bool IsExact => true;

    public static ExactScalar<T> operator +(ExactScalar<T> left, ExactScalar<T> right) =>
        new(checked(left.Value + right.Value));

    public static ExactScalar<T> operator *(ExactScalar<T> left, ExactScalar<T> right) =>
        new(checked(left.Value * right.Value));

    public static ExactScalar<T> operator -(ExactScalar<T> value) => new(checked(-value.Value));

    public static bool operator >(ExactScalar<T> left, ExactScalar<T> right) => left.Value > right.Value;

    public static bool operator <(ExactScalar<T> left, ExactScalar<T> right) => left.Value < right.Value;

    public double Approximate() => double.CreateSaturating(Value);
}
