using System.Security.Claims;

namespace Wayfare.Hosting;

/// <summary>The holder of an API key, as ASP.NET Core's authorization and rate limiting see it.</summary>
internal sealed class CallerIdentity(Caller caller, int? requestsPerSecond)
    : ClaimsIdentity(
        [new(ClaimTypes.NameIdentifier, caller.Owner), new(ClaimTypes.Role, caller.Role.ToString())],
        Scheme
    )
{
    public const string Scheme = "ApiKey";

    public Caller Caller => caller;

    /// <summary>Null for a key without a limit.</summary>
    public int? RequestsPerSecond => requestsPerSecond;
}
