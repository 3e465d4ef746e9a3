using System.Numerics;

namespace Wayfare.Sequencing;

/// <summary>
/// f(x) = <paramref name="Slope"/> · x + <paramref name="Offset"/>, raised to its floor and then lowered to its cap,
/// where it has them.
/// </summary>
/// <param name="Slope">What x is multiplied by.</param>
/// <param name="Offset">What is then added.</param>
public readonly record struct LinearFunction<T>(T Slope, T Offset)
    where T : struct, INumber<T>
{
    /// <summary>Makes the function max(ax + b, floor).</summary>
    public T? Floor { get; init; }

    /// <summary>Makes the function min(ax + b, cap).</summary>
    public T? Cap { get; init; }

    /// <summary>The value at x.</summary>
    public T Apply(T x)
    {
        var value = checked((Slope * x) + Offset);
        value = T.Max(value, Floor ?? value);
        return T.Min(value, Cap ?? value);
    }
}
