using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Wayfare.Contracts;

namespace Wayfare.Hosting.Http;

/// <summary>RFC 9457 problem details with a stable code for programs to switch on.</summary>
public sealed class Problem : ProblemDetails
{
    // Between the status and the detail.
    [JsonPropertyOrder(-2)]
    public required string Code { get; init; }

    public static Problem Of(int status, string code, string detail) =>
        new()
        {
            Type = $"urn:wayfare:problem:{code}",
            Title = ReasonPhrases.GetReasonPhrase(status),
            Status = status,
            Code = code,
            Detail = detail,
        };

    public static Problem Of(Refusal refusal)
    {
        var problem = Of(StatusOf(refusal.Kind), refusal.Code, refusal.Detail);
        var ownProperties = JsonSerializer.SerializeToElement(refusal, refusal.GetType(), ContractJson.Options);
        foreach (var property in ownProperties.EnumerateObject())
            problem.Extensions[property.Name] = property.Value;
        return problem;
    }

    private static int StatusOf(RefusalKind kind) =>
        kind switch
        {
            RefusalKind.Invalid => StatusCodes.Status400BadRequest,
            RefusalKind.Unauthenticated => StatusCodes.Status401Unauthorized,
            RefusalKind.Forbidden => StatusCodes.Status403Forbidden,
            RefusalKind.NotFound => StatusCodes.Status404NotFound,
            RefusalKind.Conflict => StatusCodes.Status409Conflict,
            RefusalKind.Expired => StatusCodes.Status410Gone,
            RefusalKind.IdempotencyKeyReused => StatusCodes.Status422UnprocessableEntity,
            RefusalKind.Throttled => StatusCodes.Status429TooManyRequests,
            RefusalKind.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
