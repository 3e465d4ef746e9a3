using System.Text.Json;

namespace Wayfare.Client;

/// <summary>The server refused a request. The message is the problem's detail.</summary>
public sealed class WayfareException(int status, string code, string detail) : Exception(detail)
{
    public int Status { get; } = status;

    /// <summary>The problem's stable code, such as <c>sold-out</c>.</summary>
    public string Code { get; } = code;

    internal static WayfareException Of(int status, string body)
    {
        try
        {
            var problem = JsonSerializer.Deserialize<JsonElement>(body);
            return new WayfareException(status, problem.GetProperty("code").ToString(), problem.GetProperty("detail").ToString());
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return new WayfareException(status, "unknown", FormattableString.Invariant($"The server answered {status}, and does not seem to be Wayfare."));
        }
    }
}
