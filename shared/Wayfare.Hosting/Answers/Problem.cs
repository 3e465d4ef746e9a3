using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Wayfare.Contracts;
using Wayfare.Input;

namespace Wayfare.Hosting;

/// <summary>An RFC 9457 problem. Programs switch on <paramref name="Code"/>; <paramref name="Detail"/> is for people.</summary>
public sealed record Problem(string Type, string Title, int Status, string Code, string Detail)
{
    public static Answer Overloaded { get; } = Of(StatusCodes.Status503ServiceUnavailable, "overloaded", "Too many requests are waiting. Nothing was done; try again in a second.");

    public static Answer Unavailable { get; } = Of(
        StatusCodes.Status503ServiceUnavailable, "unavailable", "The database does not answer. Repeat the request with the same Idempotency-Key; it takes effect once.");

    public static Answer KeyReused { get; } = Of(
        StatusCodes.Status422UnprocessableEntity, "idempotency-key-reused", "This idempotency key was used for another request. Give each request its own.");

    /// <param name="more">An object whose properties are added to the problem.</param>
    public static Answer Of(int status, string code, string detail, object? more = null)
    {
        var problem = JsonSerializer.SerializeToNode(new Problem($"urn:wayfare:problem:{code}", ReasonPhrases.GetReasonPhrase(status), status, code, detail), ContractJson.Options)!;
        foreach (var (name, value) in JsonSerializer.SerializeToNode(more, ContractJson.Options) as JsonObject ?? [])
            problem[name] = value?.DeepClone();
        return new Answer(status, JsonSerializer.SerializeToUtf8Bytes(problem, ContractJson.Options));
    }

    public static Answer Invalid(BadInputException error) => Of(StatusCodes.Status400BadRequest, "invalid-request", error.Message, new { field = error.Place });

    /// <summary>Also the answer for what another seller owns, so that ids cannot be probed.</summary>
    public static Answer NotFound(string kind, string id) => Of(StatusCodes.Status404NotFound, "not-found", $"There is no {kind} \"{Check.Shorten(id)}\".");

    public static Answer Conflict(string code, string detail, object? more = null) => Of(StatusCodes.Status409Conflict, code, detail, more);

    public static Answer Forbidden(string detail) => Of(StatusCodes.Status403Forbidden, "forbidden", detail);
}
