using Wayfare.Contracts;

namespace Wayfare.Client;

/// <summary>What the lists of bookings, orders and tours can all be narrowed by.</summary>
public abstract record ListFilter
{
    /// <summary>Only those made with this reference.</summary>
    public string? Reference { get; init; }

    /// <summary>Only those changed after the answer that had this <see cref="Page{T}.ChangeCursor"/>.</summary>
    public string? ChangedSince { get; init; }

    private protected string AppendTo(string path) =>
        Query.Append(path, ("reference", Reference), ("changedSince", ChangedSince));
}

/// <summary>Narrows a list of bookings.</summary>
public sealed record BookingFilter : ListFilter
{
    /// <summary>Only those with this status.</summary>
    public BookingStatus? Status { get; init; }

    internal string ToPath() => Query.Append(AppendTo("/v1/bookings"), ("status", Status));
}

/// <summary>Narrows a list of tours.</summary>
public sealed record TourFilter : ListFilter
{
    /// <summary>Only those with this status.</summary>
    public TourStatus? Status { get; init; }

    /// <summary>Only those in this city.</summary>
    public string? City { get; init; }

    /// <summary>Only those that follow this booking.</summary>
    public string? BookingId { get; init; }

    internal string ToPath() =>
        Query.Append(AppendTo("/v1/tours"), ("status", Status), ("city", City), ("bookingId", BookingId));
}

/// <summary>Narrows a list of orders.</summary>
public sealed record OrderFilter : ListFilter
{
    /// <summary>Only those with one of these statuses. Empty for all.</summary>
    public IReadOnlyList<OrderStatus> Statuses { get; init; } = [];

    /// <summary>Only those of this fleet.</summary>
    public string? Fleet { get; init; }

    /// <summary>Only rides, or only deliveries.</summary>
    public OrderKind? Kind { get; init; }

    /// <summary>Only those that this vehicle is offered, has, or completed.</summary>
    public string? Vehicle { get; init; }

    /// <summary>Only those that follow this booking.</summary>
    public string? BookingId { get; init; }

    internal string ToPath()
    {
        var status = Statuses.Count == 0 ? null : string.Join(',', Statuses.Select(choice => Query.Format(choice)));
        return Query.Append(
            AppendTo("/v1/orders"),
            ("status", status),
            ("fleet", Fleet),
            ("kind", Kind),
            ("vehicle", Vehicle),
            ("bookingId", BookingId)
        );
    }
}

/// <summary>A search for journeys.</summary>
/// <param name="From">A station's id or name.</param>
/// <param name="To">A station's id or name.</param>
/// <param name="Date">The local date of the departure.</param>
public sealed record JourneyFilter(string From, string To, DateOnly Date)
{
    /// <summary>How many need a seat. The default is 1.</summary>
    public int? Passengers { get; init; }

    /// <summary>From 0 to 2, the default.</summary>
    public int? MaxChanges { get; init; }

    /// <summary>1 or 2. Without it: second class, or first where only that has room.</summary>
    public int? Class { get; init; }

    /// <summary>Also gives trains that have left or are sold out.</summary>
    public bool IncludeUnsellable { get; init; }

    internal string ToPath() =>
        Query.Append(
            "/v1/journeys",
            ("from", From),
            ("to", To),
            ("date", Date),
            ("passengers", Passengers),
            ("maxChanges", MaxChanges),
            ("class", Class),
            ("all", IncludeUnsellable)
        );
}
