using Wayfare.Contracts;
using Wayfare.Input;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Fares;

/// <summary>The segments of one journey with their tariffs.</summary>
internal sealed class Pricing(RunSegment[] segments, Tariff[] tariffs)
{
    public string Currency => tariffs[0].Currency;

    public int MaxVouchers => tariffs.Min(tariff => tariff.MaxVouchers);

    public int QuoteSeconds => tariffs.Min(tariff => tariff.QuoteSeconds);

    /// <param name="needsOneCurrency">
    /// False for a refund, which must work even if a tariff has since changed its currency.
    /// </param>
    public static async ValueTask<Pricing> LoadAsync(
        RunContext context,
        RunSegment[] segments,
        bool needsOneCurrency = true
    )
    {
        var tariffsById = context.Batch.GetScoped<Dictionary<string, Tariff>>();
        var tariffs = new Tariff[segments.Length];
        for (var i = 0; i < segments.Length; i++)
        {
            var id = segments[i].Run.Definition.Tariff;
            if (!tariffsById.ContainsKey(id))
                tariffsById[id] = await TariffStore.GetAsync(context.Session, id);

            tariffs[i] = tariffsById[id];
            if (needsOneCurrency && tariffs[i].Currency != tariffs[0].Currency)
                throw new BadInputException(
                    "segments",
                    $"are priced in {tariffs[0].Currency} and {tariffs[i].Currency}. Book them one by one."
                );
        }

        return new Pricing(segments, tariffs);
    }

    public long Fare(Booking booking, Ticket ticket)
    {
        var index = SegmentIndexOf(ticket);
        var km = segments[index].Run.Definition.Km(segments[index].Legs);
        var passenger = booking.Passengers[ticket.Passenger];
        return tariffs[index]
            .Fare(
                km,
                isFirstClass: ticket.Class == 1,
                isChild: passenger.Type == PassengerType.Child,
                hasRailcard: passenger.Railcard == true
            );
    }

    /// <param name="quoted">Each ticket's fare, if a quote holds them.</param>
    public Booking WithFares(Booking booking, IReadOnlyList<long>? quoted = null)
    {
        var tickets = booking.Tickets.ToArray();
        var total = 0L;
        for (var i = 0; i < tickets.Length; i++)
        {
            var fare = quoted?[i] ?? Fare(booking, tickets[i]);
            tickets[i] = tickets[i] with { Fare = fare, Paid = fare };
            total += fare;
        }

        return booking with
        {
            Tickets = tickets,
            Price = new Money(total, Currency),
        };
    }

    public Tariff TariffOf(Ticket ticket) => tariffs[SegmentIndexOf(ticket)];

    private int SegmentIndexOf(Ticket ticket) => Array.FindIndex(segments, segment => segment.Run.Id == ticket.RunId);
}
