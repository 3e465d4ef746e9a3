using System.Net;
using System.Net.Http.Headers;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Wayfare.Contracts;

namespace Wayfare.Client;

/// <summary>Calls one Wayfare installation with one key. <see cref="WayfareCalls"/> adds the typed calls.</summary>
public sealed class WayfareClient : IDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly HttpClient http;

    public WayfareClient(Uri address, string key, HttpMessageHandler? handler = null)
    {
        http = new HttpClient(handler ?? new SocketsHttpHandler { UseProxy = !address.IsLoopback }) { BaseAddress = address, Timeout = TimeSpan.FromMinutes(5) };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key);
    }

    /// <summary>How often a request is repeated, a second apart, after a lost connection, a 429 or a 503.</summary>
    public int MaxRetries { get; init; } = 5;

    public Task<T> GetAsync<T>(string path, CancellationToken cancellation = default) => SendAsync<T>(HttpMethod.Get, path, body: null, idempotencyKey: null, cancellation);

    /// <param name="body">Bytes are sent as they are, and anything else as JSON.</param>
    /// <param name="idempotencyKey">Pass your own to be safe across restarts of your program too.</param>
    public Task<T> PostAsync<T>(string path, object? body = null, string? idempotencyKey = null, CancellationToken cancellation = default) =>
        SendAsync<T>(HttpMethod.Post, path, body, idempotencyKey ?? Guid.NewGuid().ToString(), cancellation);

    public Task<T> PutAsync<T>(string path, object body, CancellationToken cancellation = default) => SendAsync<T>(HttpMethod.Put, path, body, idempotencyKey: null, cancellation);

    public Task<T> DeleteAsync<T>(string path, CancellationToken cancellation = default) => SendAsync<T>(HttpMethod.Delete, path, body: null, idempotencyKey: null, cancellation);

    /// <summary>Every item of a list, page after page.</summary>
    public async IAsyncEnumerable<T> ListAsync<T>(string path, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var separator = path.Contains('?', StringComparison.Ordinal) ? '&' : '?';
        for (var cursor = ""; cursor is not null;)
        {
            var page = await GetAsync<Page<T>>($"{path}{separator}limit=1000&cursor={cursor}", cancellation).ConfigureAwait(false);
            foreach (var item in page.Items)
                yield return item;
            cursor = page.Next;
        }
    }

    /// <summary>The events that this key may see, without end.</summary>
    /// <param name="after">An event's cursor, or "0" for the oldest kept. The default is from now.</param>
    public async IAsyncEnumerable<PublishedEvent> FollowEventsAsync(string? after = null, string? bookingId = null, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        while (true)
        {
            var path = $"/v1/events?after={Uri.EscapeDataString(after ?? "")}{(bookingId is null ? "" : $"&bookingId={Uri.EscapeDataString(bookingId)}")}";
            using var response = await RespondAsync(HttpMethod.Get, path, body: null, idempotencyKey: null, cancellation).ConfigureAwait(false);
            var parser = SseParser.Create(await response.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false));
            await using var items = parser.EnumerateAsync(cancellation).GetAsyncEnumerator(cancellation);
            while (await HasNextAsync(items).ConfigureAwait(false))
                yield return JsonSerializer.Deserialize<PublishedEvent>(items.Current.Data, ContractJson.Options)!;
            after = parser.LastEventId.Length > 0 ? parser.LastEventId : after;
            await Task.Delay(RetryPause, cancellation).ConfigureAwait(false);
        }
    }

    public void Dispose() => http.Dispose();

    private static async Task<bool> HasNextAsync(IAsyncEnumerator<SseItem<string>> items)
    {
        try
        {
            return await items.MoveNextAsync().ConfigureAwait(false);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private async Task<T> SendAsync<T>(HttpMethod method, string path, object? body, string? idempotencyKey, CancellationToken cancellation)
    {
        var bytes = body is null ? null : body as byte[] ?? JsonSerializer.SerializeToUtf8Bytes(body, ContractJson.Options);
        using var response = await RespondAsync(method, path, bytes, idempotencyKey, cancellation).ConfigureAwait(false);
        var answer = await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);
        return answer is T raw ? raw : JsonSerializer.Deserialize<T>(answer, ContractJson.Options)!;
    }

    private async Task<HttpResponseMessage> RespondAsync(HttpMethod method, string path, byte[]? body, string? idempotencyKey, CancellationToken cancellation)
    {
        for (var retries = 0; ; retries++)
        {
            using var request = new HttpRequestMessage(method, path) { Content = body is null ? null : new ByteArrayContent(body) };
            if (idempotencyKey is not null)
                request.Headers.Add("Idempotency-Key", idempotencyKey);
            try
            {
                var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation).ConfigureAwait(false);
                if (response.IsSuccessStatusCode)
                    return response;
                using (response)
                {
                    if (retries == MaxRetries || response.StatusCode is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable))
                        throw WayfareException.Of((int)response.StatusCode, await response.Content.ReadAsStringAsync(cancellation).ConfigureAwait(false));
                }
            }
            catch (HttpRequestException) when (retries < MaxRetries)
            {
                // The idempotency key makes it safe whether or not the request arrived.
            }

            await Task.Delay(RetryPause, cancellation).ConfigureAwait(false);
        }
    }
}
