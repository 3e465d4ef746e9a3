using System.Runtime.InteropServices;
using System.Text.Json;

namespace Wayfare.Messaging;

/// <summary>A message as a consumer sees it, whichever way it came.</summary>
/// <param name="Name">The exchange it was published to, without the prefix.</param>
public sealed record IncomingMessage(
    string Name,
    string? MessageId,
    string? CorrelationId,
    string? TraceParent,
    byte[] Body
)
{
    public const int MaxIdLength = 255;

    /// <summary>Takes the message out of its envelope. Anything that is not an envelope is left as it is.</summary>
    public IncomingMessage Unwrapped()
    {
        try
        {
            using var document = JsonDocument.Parse(Body);
            var root = document.RootElement;
            if (
                root.ValueKind != JsonValueKind.Object
                || !root.TryGetProperty("message", out var message)
                || message.ValueKind != JsonValueKind.Object
            )
                return this;
            root.TryGetProperty("headers", out var headers);
            return new IncomingMessage(
                Name,
                MessageId ?? Text(root, "messageId"),
                CorrelationId ?? Text(root, "correlationId") ?? Text(headers, Envelope.CorrelationHeader),
                TraceParent ?? Text(headers, Envelope.TraceHeader),
                JsonMarshal.GetRawUtf8Value(message).ToArray()
            );
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The consumer says what is wrong with it.
            return this;
        }
    }

    /// <summary>An id as PostgreSQL and AMQP can both carry it, or null if there is none.</summary>
    public static string? CleanId(string? id) =>
        string.IsNullOrEmpty(id) || System.Text.Encoding.UTF8.GetByteCount(id) > MaxIdLength
            ? null
            : id.Replace('\0', ' ');

    private static string? Text(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out var value)
        && value.ValueKind == JsonValueKind.String
            ? CleanId(value.GetString())
            : null;
}

/// <summary>Handles one queue. It returns only once the message's effect, or its failure, is stored.</summary>
public sealed record Consumer(Subscription Subscription, Func<IncomingMessage, CancellationToken, Task> HandleAsync);
