using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>One request to a use case, whether it came over HTTP, through the broker or from a timer.</summary>
public sealed record Operation(Caller Caller)
{
    /// <summary>Set when a repeat must get the first answer instead of a second effect.</summary>
    public Guid? InboxKey { get; init; }

    public Guid RequestHash { get; init; }

    public string? CorrelationId { get; init; }

    public string? TraceParent { get; init; } = Activity.Current?.Id;

    /// <summary>Work that the service does of its own accord.</summary>
    public static Operation Internal() => new(Caller.System);

    internal static Operation Of(HttpContext http, ReadOnlySpan<byte> body)
    {
        var request = http.Request;
        var operation = new Operation(Caller.Of(http)) { CorrelationId = Delivery.CleanId(request.Headers["X-Correlation-Id"]) };
        if (operation.TraceParent is null && ActivityContext.TryParse(request.Headers.TraceParent, null, out _))
            operation = operation with { TraceParent = request.Headers.TraceParent };
        if (!HttpMethods.IsPost(request.Method) || (string?)request.Headers["Idempotency-Key"] is not { Length: > 0 } key)
            return operation;
        Check.Text(key, "Idempotency-Key", Delivery.MaxIdLength);
        return operation with { InboxKey = Hash($"request\n{operation.Caller.Owner}\n{key}", []), RequestHash = Hash($"{request.Path.Value}{request.QueryString.Value}\n", body) };
    }

    internal static Guid Hash(string text, ReadOnlySpan<byte> more)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData([.. Encoding.UTF8.GetBytes(text), .. more], hash);
        return new Guid(hash[..16]);
    }

    /// <summary>What a repeat of this operation gets.</summary>
    internal Answer Repeat(InboxEntry first) => first.RequestHash == RequestHash ? new Answer(first.Status, first.Body, first.Location) : Problem.KeyReused;
}
