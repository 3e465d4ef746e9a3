using Wayfare.Contracts;
using Wayfare.Contracts.Seats;
using static System.Uri;

namespace Wayfare.Client;

public static partial class WayfareCalls
{
    extension(WayfareClient client)
    {
        /// <summary>Books every passenger on every segment, or nobody.</summary>
        public Task<Booking> BookAsync(
            BookSeats request,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) => client.PostAsync<Booking>("/v1/bookings", request, idempotencyKey, cancellation);

        /// <summary>Every booking that this key may see and that matches the filter.</summary>
        public IAsyncEnumerable<Booking> ListBookingsAsync(
            BookingFilter? filter = null,
            CancellationToken cancellation = default
        ) => client.ListAsync<Booking>((filter ?? new()).ToPath(), cancellation);

        /// <summary>
        /// One page of bookings, with the <see cref="Page{T}.ChangeCursor"/> from which to ask for later changes.
        /// </summary>
        public Task<Page<Booking>> GetBookingPageAsync(
            BookingFilter? filter = null,
            string? cursor = null,
            int? limit = null,
            CancellationToken cancellation = default
        ) =>
            client.GetAsync<Page<Booking>>(
                Query.Append((filter ?? new()).ToPath(), ("cursor", cursor), ("limit", limit)),
                cancellation
            );

        /// <summary>A booking as it is now.</summary>
        public Task<Booking> GetBookingAsync(string id, CancellationToken cancellation = default) =>
            client.GetAsync<Booking>($"/v1/bookings/{EscapeDataString(id)}", cancellation);

        /// <summary>Confirms a hold that has not run out.</summary>
        public Task<Booking> ConfirmBookingAsync(string id, CancellationToken cancellation = default) =>
            client.PostAsync<Booking>($"/v1/bookings/{EscapeDataString(id)}/confirm", cancellation: cancellation);

        /// <summary>Cancels these tickets, or the whole booking.</summary>
        public Task<Booking> CancelBookingAsync(
            string id,
            IReadOnlyList<string>? tickets = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Booking>(
                $"/v1/bookings/{EscapeDataString(id)}/cancel",
                new CancelBooking { Tickets = tickets },
                cancellation: cancellation
            );

        /// <summary>Moves a confirmed booking to another journey.</summary>
        public Task<Booking> ExchangeBookingAsync(
            string id,
            ExchangeBooking exchange,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Booking>(
                $"/v1/bookings/{EscapeDataString(id)}/exchange",
                exchange,
                idempotencyKey,
                cancellation
            );

        /// <summary>Whole journeys that replace a broken one. An exchange takes them at no extra cost.</summary>
        public Task<Page<Journey>> GetAlternativesAsync(string bookingId, CancellationToken cancellation = default) =>
            client.GetAsync<Page<Journey>>($"/v1/bookings/{EscapeDataString(bookingId)}/alternatives", cancellation);

        /// <summary>Claims compensation for a late arrival. A second claim pays only what has come due since.</summary>
        public Task<Booking> CompensateAsync(string bookingId, CancellationToken cancellation = default) =>
            client.PostAsync<Booking>(
                $"/v1/bookings/{EscapeDataString(bookingId)}/compensate",
                cancellation: cancellation
            );

        /// <summary>Erases the names of the passengers at these positions, or of all.</summary>
        public Task<Booking> EraseNamesAsync(
            string bookingId,
            IReadOnlyList<int>? passengers = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Booking>(
                $"/v1/bookings/{EscapeDataString(bookingId)}/erase-names",
                new EraseNames(passengers),
                idempotencyKey,
                cancellation
            );

        /// <summary>Prices a booking, and holds that price for a while. It holds no seats.</summary>
        public Task<PriceQuote> QuoteAsync(
            BookSeats request,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) => client.PostAsync<PriceQuote>("/v1/quotes", request, idempotencyKey, cancellation);

        /// <summary>Creates or replaces a tariff.</summary>
        public Task<TariffRules> PutTariffAsync(
            string id,
            TariffRules tariff,
            CancellationToken cancellation = default
        ) => client.PutAsync<TariffRules>($"/v1/tariffs/{EscapeDataString(id)}", tariff, cancellation);

        /// <summary>A tariff. The one named <c>default</c> always exists.</summary>
        public Task<TariffRules> GetTariffAsync(string id, CancellationToken cancellation = default) =>
            client.GetAsync<TariffRules>($"/v1/tariffs/{EscapeDataString(id)}", cancellation);

        /// <summary>Issues a voucher.</summary>
        public Task<Voucher> CreateVoucherAsync(
            Voucher voucher,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) => client.PostAsync<Voucher>("/v1/vouchers", voucher, idempotencyKey, cancellation);

        /// <summary>A voucher, and the booking that has spent it.</summary>
        public Task<Voucher> GetVoucherAsync(string code, CancellationToken cancellation = default) =>
            client.GetAsync<Voucher>($"/v1/vouchers/{EscapeDataString(code)}", cancellation);

        /// <summary>A confirmed ticket's signed code.</summary>
        public Task<TicketCode> GetTicketCodeAsync(string ticketId, CancellationToken cancellation = default) =>
            client.GetAsync<TicketCode>($"/v1/tickets/{EscapeDataString(ticketId)}/code", cancellation);

        /// <summary>A confirmed ticket's signed code, as a QR image in PNG.</summary>
        public Task<byte[]> GetTicketQrAsync(string ticketId, CancellationToken cancellation = default) =>
            client.GetAsync<byte[]>($"/v1/tickets/{EscapeDataString(ticketId)}/qr", cancellation);

        /// <summary>Says whether a code is genuine, and its ticket still good.</summary>
        public Task<TicketVerdict> CheckTicketAsync(
            CheckTicket ticket,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) => client.PostAsync<TicketVerdict>("/v1/tickets/check", ticket, idempotencyKey, cancellation);

        /// <summary>The key that verifies ticket codes offline.</summary>
        public Task<TicketPublicKey> GetTicketPublicKeyAsync(CancellationToken cancellation = default) =>
            client.GetAsync<TicketPublicKey>("/v1/tickets/key", cancellation);
    }
}
