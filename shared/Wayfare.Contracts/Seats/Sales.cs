using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>A price that holds until it expires, if its token is passed as a booking's <c>quote</c>. It holds no seats.</summary>
public sealed record PriceQuote(string Quote, Money Price, DateTimeOffset ExpiresAt, IReadOnlyList<VoucherStep> VoucherSteps);

/// <summary>Replaces a confirmed booking's journey. Segments that it already has keep their tickets.</summary>
public sealed record ExchangeBooking(IReadOnlyList<Segment> Segments)
{
    /// <summary>The default is the booking's own, with <c>now</c> for <c>chosen</c>.</summary>
    public Seating? Seating { get; init; }

    [JsonConverter(typeof(TravelClassConverter))]
    public int? Class { get; init; }

    public bool? AllowSeatChanges { get; init; }
}

/// <summary>Erases the names of the passengers at these positions, or of all.</summary>
public sealed record EraseNames(IReadOnlyList<int>? Passengers = null);

/// <summary>The percentage comes off first, then the amount, and then the cap applies.</summary>
public sealed record Voucher(string Code)
{
    public decimal? PercentOff { get; init; }

    public Money? AmountOff { get; init; }

    /// <summary>The price becomes at most this.</summary>
    public Money? Cap { get; init; }

    /// <summary>The default is true.</summary>
    public bool? SingleUse { get; init; }

    /// <summary>The most vouchers that a booking may use if this is one of them.</summary>
    public int? MaxCombined { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>In answers: the booking that has spent it.</summary>
    public string? SpentBy { get; init; }
}

public sealed record TicketCode(string Code);

/// <param name="RunId">The train on which the ticket is shown.</param>
public sealed record CheckTicket(string Code, string? RunId = null);

/// <param name="Reason">If it is not valid: <c>forged</c>, <c>wrong-run</c>, <c>exchanged</c>, or the ticket's status.</param>
public sealed record TicketVerdict(bool Valid, string? Reason, Ticket? Ticket);

/// <summary>The ECDSA P-256 key that verifies ticket codes offline.</summary>
public sealed record TicketPublicKey(string PublicKeyPem);
