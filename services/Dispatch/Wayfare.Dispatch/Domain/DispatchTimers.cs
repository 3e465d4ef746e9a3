namespace Wayfare.Dispatch.Domain;

/// <summary>The kinds of timers. They are stored, so their names must stay.</summary>
internal static class DispatchTimers
{
    /// <summary>A fleet has work that is due: an order opens, an offer lapses, or a round of matching runs.</summary>
    public const string FleetDue = "fleet-due";

    /// <summary>A ride has waited long enough to hear of its booking.</summary>
    public const string LinkTimeout = "link-timeout";
}
