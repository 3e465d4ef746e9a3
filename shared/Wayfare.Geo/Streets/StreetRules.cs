using System.Globalization;

namespace Wayfare.Geo.Streets;

/// <summary>What a way is drawn as.</summary>
public enum StreetClass
{
    /// <summary>A main road.</summary>
    Major,

    /// <summary>Any other road.</summary>
    Minor,

    /// <summary>A footpath, a cycleway or the like.</summary>
    Path,
}

[Flags]
internal enum Access : byte
{
    None = 0,
    Foot = 1,
    StepFree = 2,
    BicycleForward = 4,
    BicycleBackward = 8,
    CarForward = 16,
    CarBackward = 32,
    Steps = 64,

    /// <summary>A tunnel or a motorway: no trip starts or ends on it.</summary>
    PassingOnly = 128,
}

/// <summary>Who may use a way, in which direction and how fast, from its OpenStreetMap tags.</summary>
internal readonly record struct StreetRules(StreetClass Class, Access Access, byte CarKmPerHour)
{
    /// <summary>Junctions, lights and traffic keep a car to about this share of the speed limit.</summary>
    private const double ShareOfTheLimit = 0.7;

    public static StreetRules From(Dictionary<string, string> tags)
    {
        var highway = tags["highway"].Replace("_link", "", StringComparison.Ordinal);
        var limit = highway switch
        {
            "motorway" => 110,
            "trunk" => 80,
            "primary" or "secondary" => 50,
            "tertiary" or "unclassified" or "road" => 40,
            "residential" => 30,
            "service" => 15,
            "living_street" => 10,
            _ => 0,
        };
        var isPath =
            highway
            is "footway"
                or "pedestrian"
                or "path"
                or "steps"
                or "cycleway"
                or "track"
                or "platform"
                or "corridor"
                or "elevator"
                or "bridleway";
        if (limit == 0 && !isPath)
            return default;
        var isFast = highway == "motorway" || tags.GetValueOrDefault("motorroad") == "yes";
        var direction = tags.GetValueOrDefault("oneway")
            ?? (
                highway == "motorway" || tags.GetValueOrDefault("junction") is "roundabout" or "circular" ? "yes" : "no"
            );
        var access = highway == "steps" ? Access.Steps : Access.None;
        if (Allows(tags, !isFast, "foot"))
            access |= Access.Foot | (Allows(tags, highway != "steps", "wheelchair") ? Access.StepFree : Access.None);
        if (Allows(tags, isPath ? highway is "cycleway" or "path" or "track" : !isFast, "bicycle", "vehicle"))
            access |= Directions(
                tags.GetValueOrDefault("oneway:bicycle")
                    ?? (
                        tags.GetValueOrDefault("cycleway", "").StartsWith("opposite", StringComparison.Ordinal)
                            ? "no"
                            : direction
                    ),
                Access.BicycleForward,
                Access.BicycleBackward
            );
        if (limit > 0 && Allows(tags, byDefault: true, "motorcar", "motor_vehicle", "vehicle"))
            access |= Directions(direction, Access.CarForward, Access.CarBackward);
        if (isFast || tags.GetValueOrDefault("tunnel") == "yes" || tags.GetValueOrDefault("level", "").StartsWith('-'))
            access |= Access.PassingOnly;
        var roadClass = limit >= 50 || highway == "tertiary" ? StreetClass.Major : StreetClass.Minor;
        return new StreetRules(isPath ? StreetClass.Path : roadClass, access, SpeedLimit(tags) ?? (byte)limit);
    }

    /// <summary>0 where the way is closed in that direction.</summary>
    public double MetersPerSecond(TravelMode mode, bool isForward) =>
        mode switch
        {
            TravelMode.Walking when Has(Access.Foot) => StraightLine.MetersPerSecond(mode)
                / (Has(Access.Steps) ? 2 : 1),
            TravelMode.StepFree when Has(Access.StepFree) => StraightLine.MetersPerSecond(mode),
            TravelMode.Cycling when Has(isForward ? Access.BicycleForward : Access.BicycleBackward) =>
                StraightLine.MetersPerSecond(mode),
            TravelMode.Cycling => MetersPerSecond(TravelMode.Walking, isForward) / (Has(Access.Steps) ? 2 : 1),
            TravelMode.Driving when Has(isForward ? Access.CarForward : Access.CarBackward) => CarKmPerHour
                * ShareOfTheLimit
                / 3.6,
            _ => 0,
        };

    public bool Has(Access access) => (Access & access) != Access.None;

    /// <summary>
    /// The most specific tag decides. A general permission opens a way to no one it was not built for.
    /// </summary>
    private static bool Allows(Dictionary<string, string> tags, bool byDefault, params string[] keys)
    {
        static bool IsBarred(string? value) =>
            value
                is "no"
                    or "private"
                    or "dismount"
                    or "use_sidepath"
                    or "agricultural"
                    or "forestry"
                    or "delivery"
                    or "military"
                    or "emergency";
        if (tags.GetValueOrDefault(keys[0]) is { } own)
            return !IsBarred(own);
        var general =
            keys[0] == "wheelchair"
                ? null
                : keys.Append("access").Select(tags.GetValueOrDefault).FirstOrDefault(value => value is not null);
        return byDefault && !IsBarred(general);
    }

    private static Access Directions(string oneway, Access forward, Access backward) =>
        oneway switch
        {
            "yes" or "true" or "1" => forward,
            "-1" or "reverse" => backward,
            _ => forward | backward,
        };

    private static byte? SpeedLimit(Dictionary<string, string> tags)
    {
        var words = tags.GetValueOrDefault("maxspeed", "").Split(' ');
        var kmPerUnit = words[^1] == "mph" ? 1.609 : 1;
        return
            int.TryParse(words[0], NumberStyles.None, CultureInfo.InvariantCulture, out var limit)
            && limit is >= 5 and <= 150
            ? (byte)(limit * kmPerUnit)
            : null;
    }
}
