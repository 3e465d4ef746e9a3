using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Wayfare.Contracts;

namespace Wayfare.Hosting;

/// <summary>The outcome of a use case, already serialised, so that the inbox can give the very same one again.</summary>
public sealed record Answer(int Status, byte[] Body, string? Location = null) : IResult
{
    /// <summary>Done, with nothing to say.</summary>
    public static Answer Done { get; } = new(StatusCodes.Status204NoContent, []);

    public bool IsRefusal => Status >= 400;

    public static Answer Ok<T>(T body) => new(StatusCodes.Status200OK, Serialize(body));

    public static Answer Created<T>(string location, T body) => new(StatusCodes.Status201Created, Serialize(body), location);

    public static Answer Accepted<T>(string location, T body) => new(StatusCodes.Status202Accepted, Serialize(body), location);

    public T Read<T>() => JsonSerializer.Deserialize<T>(Body, ContractJson.Options)!;

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = Status;
        if (Location is not null && Status is StatusCodes.Status201Created or StatusCodes.Status202Accepted)
            response.Headers.Location = Location;
        if (Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            response.Headers.RetryAfter = "1";
        if (Body.Length == 0)
            return Task.CompletedTask;
        response.ContentType = IsRefusal ? "application/problem+json" : "application/json; charset=utf-8";
        response.ContentLength = Body.Length;
        return response.Body.WriteAsync(Body, httpContext.RequestAborted).AsTask();
    }

    private static byte[] Serialize<T>(T body) => JsonSerializer.SerializeToUtf8Bytes(body, ContractJson.Options);
}
