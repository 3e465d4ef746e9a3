namespace Wayfare.Cli.Gateway;

internal sealed class GatewayOptions
{
    /// <summary>Each service's copies, separated by commas, as <c>Services__Seats</c> and its like give them.</summary>
    public Dictionary<string, string> UrlsByService { get; } = new(StringComparer.OrdinalIgnoreCase);
}
