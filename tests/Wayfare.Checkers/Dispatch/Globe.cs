namespace Wayfare.Checkers.Dispatch;

public readonly record struct Spot(double Lat, double Lon);

public static class Globe
{
    /// <summary>The great-circle distance on a sphere of 6,371 km, by Vincenty's special case.</summary>
    public static double Meters(Spot from, Spot to)
    {
        var (sinFrom, cosFrom) = Math.SinCos(from.Lat * Math.PI / 180);
        var (sinTo, cosTo) = Math.SinCos(to.Lat * Math.PI / 180);
        var (sinLon, cosLon) = Math.SinCos((to.Lon - from.Lon) * Math.PI / 180);
        return 6_371_000
            * Math.Atan2(
                double.Hypot(cosTo * sinLon, (cosFrom * sinTo) - (sinFrom * cosTo * cosLon)),
                (sinFrom * sinTo) + (cosFrom * cosTo * cosLon)
            );
    }
}
