using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Wayfare.Contracts;
using Wayfare.Data;

namespace Wayfare.Hosting.Http;

/// <summary>
/// A status and its JSON body. Unlike the framework's results it is already bytes, so the inbox can store it for
/// repeats.
/// </summary>
/// <param name="Location">The path of the resource that the body shows. It is sent only with 201 and 202.</param>
public sealed record ApiResponse(int Status, byte[] Body, string? Location = null) : IResult
{
    internal static ApiResponse NoContent { get; } = new(StatusCodes.Status204NoContent, []);

    public bool IsRefusal => Status >= StatusCodes.Status400BadRequest;

    /// <summary>Whether the same request may succeed a moment later.</summary>
    internal bool IsTemporary =>
        Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable;

    public static ApiResponse Ok<T>(T body) => new(StatusCodes.Status200OK, Serialize(body));

    public static ApiResponse Created<T>(string location, T body) =>
        new(StatusCodes.Status201Created, Serialize(body), location);

    public static ApiResponse Accepted<T>(string location, T body) =>
        new(StatusCodes.Status202Accepted, Serialize(body), location);

    public static ApiResponse Refused(Refusal refusal) => Refused(Problem.Of(refusal));

    public static ApiResponse Refused(Problem problem) => new(problem.Status.GetValueOrDefault(), Serialize(problem));

    /// <summary>
    /// The response to an outcome: the one recorded in the inbox, the refusal's problem, or what the route makes of the
    /// value.
    /// </summary>
    public static ApiResponse For<T>(Outcome<T> outcome, Func<T, ApiResponse> onSuccess)
    {
        if (outcome.Recorded is { } recorded)
            return new ApiResponse(recorded.Status, recorded.Body, recorded.Location);

        return outcome.Refusal is { } refusal ? Refused(refusal) : onSuccess(outcome.GetValue());
    }

    /// <summary>Answers a query with 200 and its value, or with its refusal.</summary>
    public static async Task<ApiResponse> ForAsync<T>(Task<Outcome<T>> query) => For(await query, Ok);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = Status;
        if (Location is not null && Status is StatusCodes.Status201Created or StatusCodes.Status202Accepted)
            response.Headers.Location = Location;
        if (IsTemporary)
            response.Headers.RetryAfter = "1";
        if (Body.Length == 0)
            return Task.CompletedTask;

        response.ContentType = IsRefusal ? "application/problem+json" : "application/json; charset=utf-8";
        response.ContentLength = Body.Length;
        return response.Body.WriteAsync(Body, httpContext.RequestAborted).AsTask();
    }

    internal RecordedResponse ToRecorded() => new(Status, Body, Location);

    private static byte[] Serialize<T>(T body) =>
        body is ISerialized serialized
            ? serialized.Json
            : JsonSerializer.SerializeToUtf8Bytes(body, ContractJson.Options);
}
