using System.Security.Cryptography;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.Seats.Bookings;

/// <summary>The JSON inside a quote's token. It is signed, and the buyer keeps it.</summary>
/// <param name="Fingerprint">A hash of all that the fares depend on.</param>
internal sealed record StoredQuote(string Fingerprint, IReadOnlyList<long> Fares, DateTimeOffset ExpiresAt)
{
    private const int FingerprintLength = 20;

    public static StoredQuote For(Booking booking, DateTimeOffset expiresAt) =>
        new(FingerprintOf(booking), [.. booking.Tickets.Select(ticket => ticket.Fare)], expiresAt);

    public Refusal? WhyNotValidFor(Booking booking, DateTimeOffset now)
    {
        Check.That(
            Fingerprint == FingerprintOf(booking),
            "quote",
            "was given for other trains, passengers or another class."
        );
        return now > ExpiresAt
            ? Refusal.Conflict(
                "quote-expired",
                "The quote has run out. Ask for a new one, or book at the current price."
            )
            : null;
    }

    private static string FingerprintOf(Booking booking)
    {
        var bases = booking.Tickets.Select(ticket => StoredFareBasis.Of(ticket, booking.Passengers[ticket.Passenger]));
        var hash = SHA256.HashData(StoredJson.ToBytes(bases));
        return Convert.ToBase64String(hash)[..FingerprintLength];
    }

    private sealed record StoredFareBasis(
        string RunId,
        string From,
        string To,
        int Class,
        bool IsChild,
        bool HasRailcard
    )
    {
        public static StoredFareBasis Of(Ticket ticket, Passenger passenger) =>
            new(
                ticket.RunId,
                ticket.From,
                ticket.To,
                ticket.Class,
                IsChild: passenger.Type == PassengerType.Child,
                HasRailcard: passenger.Railcard == true
            );
    }
}
