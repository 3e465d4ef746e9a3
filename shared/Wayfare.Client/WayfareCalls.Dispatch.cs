using Wayfare.Contracts;
using static System.Uri;

namespace Wayfare.Client;

public static partial class WayfareCalls
{
    extension(WayfareClient client)
    {
        /// <summary>Creates a fleet.</summary>
        public Task<Fleet> CreateFleetAsync(CreateFleet fleet, CancellationToken cancellation = default) =>
            client.PostAsync<Fleet>("/v1/fleets", fleet, cancellation: cancellation);

        /// <summary>Every fleet.</summary>
        public IAsyncEnumerable<Fleet> ListFleetsAsync(CancellationToken cancellation = default) =>
            client.ListAsync<Fleet>("/v1/fleets", cancellation);

        /// <summary>A fleet with all its options.</summary>
        public Task<Fleet> GetFleetAsync(string id, CancellationToken cancellation = default) =>
            client.GetAsync<Fleet>($"/v1/fleets/{EscapeDataString(id)}", cancellation);

        /// <summary>Changes the options that are not null.</summary>
        public Task<Fleet> UpdateFleetAsync(
            string id,
            FleetOptions changes,
            CancellationToken cancellation = default
        ) => client.PatchAsync<Fleet>($"/v1/fleets/{EscapeDataString(id)}", changes, cancellation);

        /// <summary>Loads the streets on which a fleet drives.</summary>
        public Task<Fleet> PutFleetStreetsAsync(
            string fleet,
            byte[] osmExtract,
            CancellationToken cancellation = default
        ) => client.PutAsync<Fleet>($"/v1/fleets/{EscapeDataString(fleet)}/streets", osmExtract, cancellation);

        /// <summary>A day's waits, distances and fairness. The default is today.</summary>
        public Task<FleetReport> GetFleetReportAsync(
            string fleet,
            DateOnly? date = null,
            CancellationToken cancellation = default
        ) =>
            client.GetAsync<FleetReport>(
                Query.Append($"/v1/fleets/{EscapeDataString(fleet)}/report", ("date", date)),
                cancellation
            );

        /// <summary>The speed that a fleet has learned for each hour of the week.</summary>
        public Task<FleetSpeeds> GetFleetSpeedsAsync(string fleet, CancellationToken cancellation = default) =>
            client.GetAsync<FleetSpeeds>($"/v1/fleets/{EscapeDataString(fleet)}/speeds", cancellation);

        /// <summary>Adds a taxi or a courier to a fleet.</summary>
        public Task<Vehicle> AddVehicleAsync(
            string fleet,
            AddVehicle vehicle,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Vehicle>(
                $"/v1/fleets/{EscapeDataString(fleet)}/vehicles",
                vehicle,
                cancellation: cancellation
            );

        /// <summary>A fleet's vehicles, with their positions.</summary>
        public IAsyncEnumerable<Vehicle> ListVehiclesAsync(string fleet, CancellationToken cancellation = default) =>
            client.ListAsync<Vehicle>($"/v1/fleets/{EscapeDataString(fleet)}/vehicles", cancellation);

        /// <summary>A vehicle and its orders.</summary>
        public Task<Vehicle> GetVehicleAsync(string fleet, string id, CancellationToken cancellation = default) =>
            client.GetAsync<Vehicle>(
                $"/v1/fleets/{EscapeDataString(fleet)}/vehicles/{EscapeDataString(id)}",
                cancellation
            );

        /// <summary>Changes those of a vehicle's duty, shifts, breaks and equipment that are not null.</summary>
        public Task<Vehicle> UpdateVehicleAsync(
            string fleet,
            string id,
            VehicleOptions changes,
            CancellationToken cancellation = default
        ) =>
            client.PatchAsync<Vehicle>(
                $"/v1/fleets/{EscapeDataString(fleet)}/vehicles/{EscapeDataString(id)}",
                changes,
                cancellation
            );

        /// <summary>Says where vehicles are. A position that cannot be true is ignored and counted.</summary>
        public Task<PositionsReported> ReportPositionsAsync(
            string fleet,
            IReadOnlyList<VehiclePosition> positions,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<PositionsReported>(
                $"/v1/fleets/{EscapeDataString(fleet)}/positions",
                new ReportPositions(positions),
                idempotencyKey,
                cancellation
            );

        /// <summary>Orders a ride or a delivery.</summary>
        public Task<Order> PlaceOrderAsync(
            PlaceOrder request,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) => client.PostAsync<Order>("/v1/orders", request, idempotencyKey, cancellation);

        /// <summary>Every order that this key may see and that matches the filter.</summary>
        public IAsyncEnumerable<Order> ListOrdersAsync(
            OrderFilter? filter = null,
            CancellationToken cancellation = default
        ) => client.ListAsync<Order>((filter ?? new()).ToPath(), cancellation);

        /// <summary>
        /// One page of orders, with the <see cref="Page{T}.ChangeCursor"/> from which to ask for later changes.
        /// </summary>
        public Task<Page<Order>> GetOrderPageAsync(
            OrderFilter? filter = null,
            string? cursor = null,
            int? limit = null,
            CancellationToken cancellation = default
        ) =>
            client.GetAsync<Page<Order>>(
                Query.Append((filter ?? new()).ToPath(), ("cursor", cursor), ("limit", limit)),
                cancellation
            );

        /// <summary>An order as it is now.</summary>
        public Task<Order> GetOrderAsync(string id, CancellationToken cancellation = default) =>
            client.GetAsync<Order>($"/v1/orders/{EscapeDataString(id)}", cancellation);

        /// <summary>Cancels an order that is not yet picked up.</summary>
        public Task<Order> CancelOrderAsync(string id, CancellationToken cancellation = default) =>
            client.PostAsync<Order>($"/v1/orders/{EscapeDataString(id)}/cancel", cancellation: cancellation);

        /// <summary>Moves a pickup, or reports a late kitchen.</summary>
        public Task<Order> RetimeOrderAsync(
            string id,
            RetimeOrder time,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) => client.PostAsync<Order>($"/v1/orders/{EscapeDataString(id)}/retime", time, idempotencyKey, cancellation);

        /// <summary>Changes those of an order's pickup, drop-off and passengers that are not null.</summary>
        public Task<Order> UpdateOrderAsync(string id, ChangeOrder changes, CancellationToken cancellation = default) =>
            client.PatchAsync<Order>($"/v1/orders/{EscapeDataString(id)}", changes, cancellation);

        /// <summary>Gives or moves an order to a vehicle, where it then stays.</summary>
        public Task<Order> AssignOrderAsync(
            string id,
            string vehicle,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/assign",
                new AssignOrder(vehicle),
                idempotencyKey,
                cancellation
            );

        /// <summary>Has a picked-up order fetched from where its vehicle stands.</summary>
        /// <param name="vehicle">With an operator's key, the vehicle that takes over.</param>
        public Task<Order> HandOverOrderAsync(
            string id,
            string? vehicle = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/hand-over",
                new HandOverOrder(vehicle),
                idempotencyKey,
                cancellation
            );

        /// <summary>Ends an order that cannot be carried out, even after its pickup.</summary>
        public Task<Order> FailOrderAsync(
            string id,
            string detail,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/fail",
                new FailOrder(detail),
                idempotencyKey,
                cancellation
            );

        /// <summary>Reports that the driver is at the pickup.</summary>
        /// <param name="vehicle">With an operator's key, the vehicle acted for.</param>
        public Task<Order> ReportArrivalAsync(
            string id,
            string? vehicle = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/arrive",
                new DriverStep(vehicle),
                idempotencyKey,
                cancellation
            );

        /// <summary>Ends an order because nobody came, after the arrival. No other vehicle is sent.</summary>
        /// <param name="vehicle">With an operator's key, the vehicle acted for.</param>
        public Task<Order> ReportNoShowAsync(
            string id,
            string? vehicle = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/no-show",
                new DriverStep(vehicle),
                idempotencyKey,
                cancellation
            );

        /// <summary>Accepts an offer.</summary>
        /// <param name="vehicle">With an operator's key, the vehicle acted for.</param>
        public Task<Order> AcceptOrderAsync(
            string id,
            string? vehicle = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/accept",
                new DriverStep(vehicle),
                idempotencyKey,
                cancellation
            );

        /// <summary>Turns down an offer, or hands an order back.</summary>
        /// <param name="vehicle">With an operator's key, the vehicle acted for.</param>
        public Task<Order> DeclineOrderAsync(
            string id,
            string? vehicle = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/decline",
                new DriverStep(vehicle),
                idempotencyKey,
                cancellation
            );

        /// <summary>Reports the pickup.</summary>
        /// <param name="vehicle">With an operator's key, the vehicle acted for.</param>
        public Task<Order> PickUpOrderAsync(
            string id,
            string? vehicle = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/pickup",
                new DriverStep(vehicle),
                idempotencyKey,
                cancellation
            );

        /// <summary>Reports the drop-off.</summary>
        /// <param name="vehicle">With an operator's key, the vehicle acted for.</param>
        public Task<Order> CompleteOrderAsync(
            string id,
            string? vehicle = null,
            string? idempotencyKey = null,
            CancellationToken cancellation = default
        ) =>
            client.PostAsync<Order>(
                $"/v1/orders/{EscapeDataString(id)}/complete",
                new DriverStep(vehicle),
                idempotencyKey,
                cancellation
            );
    }
}
