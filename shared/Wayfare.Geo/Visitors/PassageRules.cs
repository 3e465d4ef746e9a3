using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Visitors;

/// <summary>Who, of the general public, may pass a barrier, use a way or board a ferry.</summary>
internal static class PassageRules
{
    public const Access Everyone = OnFoot | Bicycle | Car;

    private const Access OnFoot = Access.Foot | Access.StepFree;
    private const Access Bicycle = Access.BicycleForward | Access.BicycleBackward;
    private const Access Car = Access.CarForward | Access.CarBackward;

    public static Access AtBarrier(Dictionary<string, string> tags)
    {
        var built = tags.GetValueOrDefault("barrier") switch
        {
            "wall" or "fence" or "hedge" or "turnstile" or "full-height_turnstile" => Access.None,
            "stile" or "kissing_gate" => Access.Foot,
            "bollard" or "block" or "cycle_barrier" or "chain" or "planter" or "bus_trap" => OnFoot | Bicycle,
            _ => Everyone,
        };
        var isShut =
            tags.GetValueOrDefault("locked") == "yes"
            || (tags.GetValueOrDefault("fee") == "yes" && tags.GetValueOrDefault("barrier") != "toll_booth")
            || tags.GetValueOrDefault("entrance") == "emergency";
        if (isShut)
            return Access.None;

        // People walk round a barrier that is made for cars, whoever may drive through it.
        var isForCars = tags.GetValueOrDefault("barrier") is "lift_gate" or "bollard" or "block" or "chain";
        var allowed = Allowed(tags, built);
        return isForCars && !tags.ContainsKey("foot") ? allowed | OnFoot : allowed;
    }

    /// <summary>Only what the street rules do not already bar. Cars may use ways for customers, to park.</summary>
    public static Access OnWay(Dictionary<string, string> tags)
    {
        if (IsOutOfUse(tags))
            return Access.None;
        var onFoot = tags.GetValueOrDefault("foot") ?? tags.GetValueOrDefault("access");
        var isPaid = tags.GetValueOrDefault("fee") == "yes" && tags["highway"] is "footway" or "path" or "steps";
        return onFoot is "customers" or "permit" or "residents" or "members" || isPaid ? Car : Everyone;
    }

    /// <summary>A harbour cruise or a theatre's shuttle is no ferry. Whoever boards one is its customer.</summary>
    public static Access OnFerry(Dictionary<string, string> tags)
    {
        var isRoundTrip = tags.TryGetValue("from", out var from) && tags.GetValueOrDefault("to") == from;
        if (
            IsOutOfUse(tags)
            || isRoundTrip
            || tags.GetValueOrDefault("access") == "permit"
            || tags.GetValueOrDefault("ferry") == "tourist"
        )
            return Access.None;
        var open = tags.ToDictionary(tag => tag.Key, tag => tag.Value == "customers" ? "yes" : tag.Value);
        return Allowed(open, OnFoot | Bicycle);
    }

    public static bool Admits(this Access access, TravelMode mode) =>
        mode switch
        {
            TravelMode.StepFree => access.HasFlag(Access.StepFree),
            TravelMode.Driving => access.HasFlag(Car),
            TravelMode.Walking => access.HasFlag(Access.Foot),

            // A bicycle can be pushed wherever a wheelchair goes.
            _ => access.HasFlag(Bicycle) || access.HasFlag(Access.StepFree),
        };

    private static bool IsOutOfUse(Dictionary<string, string> tags) =>
        tags.GetValueOrDefault("disused") == "yes" || tags.GetValueOrDefault("abandoned") == "yes";

    /// <summary>
    /// The most specific tag decides. A general permission opens nothing that was not built to be passed.
    /// </summary>
    private static Access Allowed(Dictionary<string, string> tags, Access built)
    {
        static bool IsBarred(string? value) =>
            value is "no" or "private" or "customers" or "permit" or "residents" or "delivery" or "military";

        Access For(Access who, params string[] keys)
        {
            if (keys.Select(tags.GetValueOrDefault).FirstOrDefault(value => value is not null) is { } own)
                return IsBarred(own) ? Access.None : who;
            return IsBarred(tags.GetValueOrDefault("access")) ? Access.None : built & who;
        }

        var onFoot = For(OnFoot, "foot");
        if (tags.GetValueOrDefault("wheelchair") == "no" || !built.HasFlag(Access.StepFree))
            onFoot &= Access.Foot;
        return onFoot | For(Bicycle, "bicycle") | For(Car, "motorcar", "motor_vehicle");
    }
}
