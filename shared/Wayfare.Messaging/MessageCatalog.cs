using System.Text.Json;
using Wayfare.Contracts;

namespace Wayfare.Messaging;

/// <summary>
/// Every message and queue of the system. Each process declares all of it, so nothing is dropped for want of a queue.
/// </summary>
public static class MessageCatalog
{
    /// <summary>An event is a sealed contract; the unsealed ones are bodies that several events share.</summary>
    public static IReadOnlyList<Type> Events { get; } =
    [
        .. typeof(IEvent)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsSealed && type.IsAssignableTo(typeof(IEvent)))
            .OrderBy(type => type.Name, StringComparer.Ordinal),
    ];

    public static IReadOnlyList<Subscription> Subscriptions { get; } =
    [
        Command("seats", "book-seats", prefetch: 256),
        Command("seats", "cancel-booking", prefetch: 64),
        // One at a time, because a later delay replaces an earlier one.
        Command("seats", "report-delay", prefetch: 1),
        Command("dispatch", "place-order", prefetch: 64),
        Command("tours", "plan-tour", prefetch: 8),
        new("dispatch", "events", BookingNews, Prefetch: 512),
        new("tours", "events", [.. BookingNews, .. NamesOf<OrderEvent>()], Prefetch: 512),
    ];

    private static string[] BookingNews =>
        [.. NamesOf<BookingEvent>().Except([NameOf(typeof(SeatsAssigned)), NameOf(typeof(ConnectionBroken))])];

    public static string NameOf(Type message) => JsonNamingPolicy.KebabCaseLower.ConvertName(message.Name);

    /// <summary>The names of all the events that share a body.</summary>
    public static string[] NamesOf<TBody>() =>
        [.. Events.Where(type => type.IsAssignableTo(typeof(TBody))).Select(NameOf)];

    private static Subscription Command(string service, string name, ushort prefetch) =>
        new(service, name, [name], prefetch);
}

/// <summary>One queue: the service that reads it, the messages bound to it, and how many are handled at once.</summary>
public sealed record Subscription(string Service, string Name, IReadOnlyList<string> Messages, ushort Prefetch)
{
    public string Queue(string prefix) => $"{prefix}.{Service}.{Name}";
}

/// <summary>Caches an event's name per type.</summary>
public static class MessageName
{
    public static string Of<TMessage>() => Cache<TMessage>.Name;

    private static class Cache<TMessage>
    {
        public static readonly string Name = MessageCatalog.NameOf(typeof(TMessage));
    }
}
