using System.Text.Json;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Domain;

/// <summary>Converts between the API's values and the engine's, whose clock is seconds since 1970.</summary>
internal static class EngineValues
{
    public static double ToSeconds(this DateTimeOffset instant) => instant.ToUnixTimeMilliseconds() / 1000.0;

    public static DateTimeOffset ToInstant(this double seconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(seconds * 1000));

    public static GeoPoint ToPoint(this Api.Position position) => new(position.Lat, position.Lon);

    public static Api.Position ToPosition(this GeoPoint point) => new(point.Lat, point.Lon);

    /// <summary>The member of the same name.</summary>
    public static TTo As<TTo>(this Enum value)
        where TTo : struct, Enum => Enum.Parse<TTo>(value.ToString());

    /// <summary>The member's name as the API spells it, such as <c>picked-up</c>.</summary>
    public static string ToWord(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
