using System.Globalization;
using System.Runtime.CompilerServices;

namespace Wayfare.Sequencing.Numbers;

/// <summary>
/// A double times 2^(512 · scale). It rounds as a double does, but a product of a million slopes
/// neither overflows nor vanishes.
/// </summary>
internal readonly struct WideDouble : IScalar<WideDouble>
{
    private const int StepBits = 512;
    private const double Step = 1.3407807929942597E+154;
    private const double Largest = 1.157920892373162E+77;
    private const double Smallest = 1 / Largest;

    private readonly double mantissa;
    private readonly int scale;

    private WideDouble(double mantissa, int scale)
    {
        this.mantissa = mantissa;
        this.scale = scale;
    }

    public static WideDouble Zero => default;

    public static WideDouble One => new(1, 0);

    public static bool IsExact => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDouble operator +(WideDouble left, WideDouble right) =>
        left.scale == right.scale ? Of(left.mantissa + right.mantissa, left.scale) : AddAcrossScales(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDouble operator *(WideDouble left, WideDouble right) =>
        Of(left.mantissa * right.mantissa, left.scale + right.scale);

    public static WideDouble operator -(WideDouble value) => new(-value.mantissa, value.scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator >(WideDouble left, WideDouble right) =>
        left.scale == right.scale ? left.mantissa > right.mantissa : AddAcrossScales(left, -right).mantissa > 0;

    public static bool operator <(WideDouble left, WideDouble right) => right > left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDouble Of(double mantissa, int scale = 0) =>
        Math.Abs(mantissa) is >= Smallest and < Largest ? new(mantissa, scale) : Rescaled(mantissa, scale);

    public double Approximate() => scale == 0 ? mantissa : Math.ScaleB(mantissa, Math.Clamp(scale, -4, 4) * StepBits);

    public override string ToString()
    {
        if (mantissa == 0 || double.IsNormal(Approximate()))
            return Approximate().ToString(CultureInfo.InvariantCulture);
        var log10 = Math.Log10(Math.Abs(mantissa)) + (Math.Log10(Step) * scale);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{Math.Sign(mantissa) * Math.Pow(10, log10 - Math.Floor(log10)):0.########}e{Math.Floor(log10):+0;-0}"
        );
    }

    private static WideDouble Rescaled(double mantissa, int scale)
    {
        if (mantissa == 0)
            return Zero;
        for (; Math.Abs(mantissa) >= Largest; scale++)
            mantissa /= Step;
        for (; Math.Abs(mantissa) < Smallest; scale--)
            mantissa *= Step;
        return new(mantissa, scale);
    }

    private static WideDouble AddAcrossScales(WideDouble left, WideDouble right)
    {
        if (left.mantissa == 0 || right.mantissa == 0)
            return left.mantissa == 0 ? right : left;
        var (large, small) = left.scale > right.scale ? (left, right) : (right, left);
        return large.scale - small.scale > 1 ? large : Of(large.mantissa + (small.mantissa / Step), large.scale);
    }
}
