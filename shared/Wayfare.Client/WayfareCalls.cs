using Wayfare.Contracts;
using static System.FormattableString;
using static System.Uri;

namespace Wayfare.Client;

/// <summary>The routes of daily work, with their types.</summary>
public static class WayfareCalls
{
    extension(WayfareClient client)
    {
        public Task<ApiKey> CreateKeyAsync(CreateKey key, CancellationToken cancellation = default) => client.PostAsync<ApiKey>("/v1/keys", key, cancellation: cancellation);

        public Task<TimetableSummary> ImportTimetableAsync(string id, byte[] gtfsZip, bool shift = false, CancellationToken cancellation = default) =>
            client.PostAsync<TimetableSummary>($"/v1/timetables?id={EscapeDataString(id)}&shift={shift}", gtfsZip, cancellation: cancellation);

        public Task<Run> CreateRunAsync(CreateRun run, CancellationToken cancellation = default) => client.PostAsync<Run>("/v1/runs", run, cancellation: cancellation);

        /// <summary>Stations are given by id or by name.</summary>
        public Task<Page<Journey>> SearchAsync(string from, string to, DateOnly date, int passengers = 1, CancellationToken cancellation = default) =>
            client.GetAsync<Page<Journey>>(Invariant($"/v1/journeys?from={EscapeDataString(from)}&to={EscapeDataString(to)}&date={date:O}&passengers={passengers}&limit=1000"), cancellation);

        public Task<Availability> GetAvailabilityAsync(Segment segment, CancellationToken cancellation = default) =>
            client.GetAsync<Availability>($"/v1/runs/{EscapeDataString(segment.RunId)}/availability?from={EscapeDataString(segment.From)}&to={EscapeDataString(segment.To)}", cancellation);

        public Task<Booking> BookAsync(BookSeats request, string? idempotencyKey = null, CancellationToken cancellation = default) =>
            client.PostAsync<Booking>("/v1/bookings", request, idempotencyKey, cancellation);

        public Task<Booking> GetBookingAsync(string id, CancellationToken cancellation = default) => client.GetAsync<Booking>($"/v1/bookings/{EscapeDataString(id)}", cancellation);

        public Task<Booking> ConfirmBookingAsync(string id, CancellationToken cancellation = default) =>
            client.PostAsync<Booking>($"/v1/bookings/{EscapeDataString(id)}/confirm", cancellation: cancellation);

        public Task<Booking> CancelBookingAsync(string id, IReadOnlyList<string>? tickets = null, CancellationToken cancellation = default) =>
            client.PostAsync<Booking>($"/v1/bookings/{EscapeDataString(id)}/cancel", new CancelBooking { Tickets = tickets }, cancellation: cancellation);

        public Task<Run> ReportDelayAsync(string runId, string station, int minutes, CancellationToken cancellation = default) =>
            client.PostAsync<Run>($"/v1/runs/{EscapeDataString(runId)}/delays", new ReportDelay(station, minutes), cancellation: cancellation);

        public Task<Run> MakeChartAsync(string runId, CancellationToken cancellation = default) => client.PostAsync<Run>($"/v1/runs/{EscapeDataString(runId)}/chart", cancellation: cancellation);

        public Task<Fleet> CreateFleetAsync(CreateFleet fleet, CancellationToken cancellation = default) => client.PostAsync<Fleet>("/v1/fleets", fleet, cancellation: cancellation);

        public Task<Vehicle> AddVehicleAsync(string fleet, AddVehicle vehicle, CancellationToken cancellation = default) =>
            client.PostAsync<Vehicle>($"/v1/fleets/{EscapeDataString(fleet)}/vehicles", vehicle, cancellation: cancellation);

        public Task<Order> PlaceOrderAsync(PlaceOrder request, string? idempotencyKey = null, CancellationToken cancellation = default) =>
            client.PostAsync<Order>("/v1/orders", request, idempotencyKey, cancellation);

        public Task<Order> GetOrderAsync(string id, CancellationToken cancellation = default) => client.GetAsync<Order>($"/v1/orders/{EscapeDataString(id)}", cancellation);

        public Task<Order> CancelOrderAsync(string id, CancellationToken cancellation = default) => client.PostAsync<Order>($"/v1/orders/{EscapeDataString(id)}/cancel", cancellation: cancellation);

        /// <summary>The plan is made in the background; get the tour until its status is <c>planned</c>, or follow the events.</summary>
        public Task<Tour> PlanTourAsync(PlanTour request, string? idempotencyKey = null, CancellationToken cancellation = default) =>
            client.PostAsync<Tour>("/v1/tours", request, idempotencyKey, cancellation);

        public Task<Tour> GetTourAsync(string id, CancellationToken cancellation = default) => client.GetAsync<Tour>($"/v1/tours/{EscapeDataString(id)}", cancellation);

        public Task<SystemStatus> GetStatusAsync(CancellationToken cancellation = default) => client.GetAsync<SystemStatus>("/v1/status", cancellation);
    }
}
