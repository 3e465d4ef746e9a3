namespace Wayfare.Contracts;

/// <summary>Something that happened to one subject, with that subject's whole state afterwards.</summary>
public interface IEvent
{
    /// <summary>Rises with every change of the subject. Keep the highest and ignore the rest.</summary>
    long Version { get; }

    /// <summary>When it happened.</summary>
    DateTimeOffset OccurredAt { get; }

    /// <summary>What the event is about, and so who may read it.</summary>
    EventSubject Subject();
}

/// <summary>What an event is about, and so who may read it.</summary>
/// <param name="Id">The booking, order, tour or run.</param>
/// <param name="Owner">The key that owns it; null if every seller may read the event.</param>
/// <param name="BookingId">The booking whose history the event belongs to.</param>
/// <param name="Vehicle"><c>fleet/vehicle</c>, if that vehicle's driver may read the event.</param>
public sealed record EventSubject(string Id, string? Owner, string? BookingId = null, string? Vehicle = null);
