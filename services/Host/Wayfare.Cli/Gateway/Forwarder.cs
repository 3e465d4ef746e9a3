using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;
using Yarp.ReverseProxy.Forwarder;

namespace Wayfare.Cli.Gateway;

/// <summary>
/// Sends a request to the copy that holds its run or fleet, and to the next if that one fails. Any copy would answer
/// rightly; this one is faster.
/// </summary>
internal sealed class Forwarder(IHttpForwarder yarp, ServiceInstances copies) : IDisposable
{
    private const int MaxBytesInMemory = 64 << 10;
    private static readonly ForwarderRequestConfig Config = new() { ActivityTimeout = TimeSpan.FromMinutes(5) };

    private readonly HttpMessageInvoker client = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            UseCookies = false,
            ConnectTimeout = TimeSpan.FromSeconds(3),
        }
    );

    public async Task<IResult> ForwardAsync(HttpContext http, string service, string resource)
    {
        // The body is kept, on disk if it is large, so that it can be sent again.
        var request = http.Request;
        request.EnableBuffering(MaxBytesInMemory);
        var order = copies.InOrderFor(service, await SlotOfAsync(request, resource));
        if (
            order.Length > 1
            && HttpMethods.IsPost(request.Method)
            && string.IsNullOrEmpty(request.Headers["Idempotency-Key"])
        )
            request.Headers["Idempotency-Key"] = $"gateway-{Guid.NewGuid()}";
        foreach (var copy in order)
        {
            request.Body.Position = 0;
            var giveUp = copy.IsUp && copy != order[^1] ? copy.Lost : CancellationToken.None;
            var error = await yarp.SendAsync(http, copy.Url, client, Config, HttpTransformer.Default, giveUp);
            if (error == ForwarderError.None || http.Response.HasStarted || http.RequestAborted.IsCancellationRequested)
                return Results.Empty;
            http.Response.Clear();
            if (http.GetForwarderErrorFeature()?.Exception?.GetBaseException() is BadHttpRequestException bad)
                throw bad;
        }

        return ApiResponse.Refused(
            Refusal.Unavailable(
                $"No copy of {service} answers. Repeat the request with the same Idempotency-Key; it takes effect once."
            )
        );
    }

    public void Dispose() => client.Dispose();

    private static async Task<int> SlotOfAsync(HttpRequest request, string resource)
    {
        if (request.RouteValues["rest"] is string { Length: > 0 } rest)
            return resource is "bookings" or "orders"
                ? RoutedId.SlotOfId(rest.Split('/')[0])
                : RoutedId.SlotOfKey(rest.Split('/')[0]);
        if (request.ContentLength is not (> 0 and <= MaxBytesInMemory))
            return Random.Shared.Next(ushort.MaxValue);
        var body = new byte[request.ContentLength.Value];
        await request.Body.ReadExactlyAsync(body, request.HttpContext.RequestAborted);
        return RoutingKeyIn(body) is { } key ? RoutedId.SlotOfKey(key) : Random.Shared.Next(ushort.MaxValue);
    }

    private static string? RoutingKeyIn(byte[] body)
    {
        try
        {
            var reader = new Utf8JsonReader(body);
            while (reader.Read())
            {
                if (
                    reader.TokenType == JsonTokenType.PropertyName
                    && (reader.ValueTextEquals("runId"u8) || reader.ValueTextEquals("fleet"u8))
                    && reader.Read()
                )
                    return reader.GetString();
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The service says what is wrong with it.
        }

        return null;
    }
}
