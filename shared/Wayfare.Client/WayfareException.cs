using System.Text.Json;

namespace Wayfare.Client;

/// <summary>The server refused a request. The message is the problem's detail.</summary>
public sealed class WayfareException(int status, string code, string detail) : Exception(detail)
{
    /// <summary>The HTTP status.</summary>
    public int Status { get; } = status;

    /// <summary>The problem's stable code, such as <c>sold-out</c>.</summary>
    public string Code { get; } = code;

    /// <summary>
    /// With <c>invalid-request</c> and <c>unknown-field</c>: the field, or the file and line, at fault.
    /// </summary>
    public string? Field { get; private init; }

    /// <summary>
    /// The whole problem, for what only some codes have, such as <c>fullLeg</c>. Null if the answer was not one.
    /// </summary>
    public JsonElement? Problem { get; private init; }

    internal static WayfareException Of(int status, string body)
    {
        try
        {
            var problem = JsonSerializer.Deserialize<JsonElement>(body);
            return new WayfareException(
                status,
                problem.GetProperty("code").ToString(),
                problem.GetProperty("detail").ToString()
            )
            {
                Field = problem.TryGetProperty("field", out var field) ? field.ToString() : null,
                Problem = problem,
            };
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return new WayfareException(
                status,
                "unknown",
                FormattableString.Invariant($"The server answered {status}, and does not seem to be Wayfare.")
            );
        }
    }
}
