namespace Wayfare.Tours.Engine.Hours;

internal enum SunEvent
{
    Dawn,
    Sunrise,
    Sunset,
    Dusk,
}

/// <summary>
/// Sunrise, sunset and civil twilight to within a few minutes, from the low-precision solar formulas of the
/// Astronomical Almanac.
/// </summary>
internal static class Sun
{
    private static readonly int DayNumberOf2000 = new DateOnly(2000, 1, 1).DayNumber;

    /// <summary>
    /// Minutes after local midnight. In a polar night the sun rises and sets at noon; in a polar day, twelve hours
    /// either side.
    /// </summary>
    public static int MinuteOf(SunEvent sunEvent, DateOnly date, HoursContext context)
    {
        if (context is not { Position: { } position, UtcOffset: { } utcOffset })
            return sunEvent switch
            {
                SunEvent.Dawn => 330,
                SunEvent.Sunrise => 360,
                SunEvent.Sunset => 1080,
                _ => 1110,
            };
        var days = date.DayNumber - DayNumberOf2000 - (position.Lon / 360);
        var anomaly = double.DegreesToRadians(357.528 + (0.9856003 * days));
        var centre = (1.915 * Math.Sin(anomaly)) + (0.020 * Math.Sin(2 * anomaly));
        var longitude = double.DegreesToRadians(280.460 + (0.9856474 * days) + centre);
        var declination = Math.Asin(Math.Sin(double.DegreesToRadians(23.439)) * Math.Sin(longitude));
        var equationOfTimeMinutes =
            4 * (-centre + (2.466 * Math.Sin(2 * longitude)) - (0.053 * Math.Sin(4 * longitude)));
        var noon = (720 - (4 * position.Lon) - equationOfTimeMinutes + utcOffset(date).TotalMinutes + 2880) % 1440;

        var altitude = double.DegreesToRadians(sunEvent is SunEvent.Dawn or SunEvent.Dusk ? -6 : -0.833);
        var latitude = double.DegreesToRadians(position.Lat);
        var cosine =
            (Math.Sin(altitude) - (Math.Sin(latitude) * Math.Sin(declination)))
            / (Math.Cos(latitude) * Math.Cos(declination));
        var halfDayMinutes = 4 * double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1)));
        return (int)
            Math.Round(sunEvent is SunEvent.Dawn or SunEvent.Sunrise ? noon - halfDayMinutes : noon + halfDayMinutes);
    }
}
