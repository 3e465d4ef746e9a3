using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Wayfare.Dispatch.Fleets;
using Wayfare.Dispatch.Orders;
using Wayfare.Dispatch.Reports;
using Wayfare.Dispatch.Storage;
using Wayfare.Dispatch.Vehicles;
using Wayfare.Hosting;

namespace Wayfare.Dispatch;

/// <summary>Fleets, vehicles, rides and deliveries.</summary>
public sealed class DispatchService : IServiceModule
{
    public void AddTo(IServiceCollection services) => services
        .AddSingleton<FleetDesk>()
        .AddSingleton<FleetStreets>()
        .AddSingleton<VehicleDesk>()
        .AddSingleton<OrderSteps>()
        .AddSingleton<DayReports>()
        .AddService<DispatchDb>("dispatch")
        .Writer<HostedFleet, FleetLedger>()
        .Command<Api.PlaceOrder, OrderPlacing>((placing, operation, command) => placing.PlaceAsync(operation, command))
        .Timer<FleetWriter>(FleetLedger.DueTimer, concurrency: 32, (writer, operation, fleetId, _) => writer.AdvanceAsync(operation, fleetId))
        .FollowBookings(OrderLinks.NewsTimer)
        .Timer<OrderLinks>(OrderLinks.NewsTimer, concurrency: 32, (links, operation, bookingId, _) => links.FollowAsync(operation, bookingId))
        .Timer<OrderLinks>(OrderLinks.TimeoutTimer, concurrency: 8, (links, operation, orderId, _) => links.GiveUpIfUnknownAsync(operation, orderId));

    public void MapRoutes(IEndpointRouteBuilder v1)
    {
        FleetRoutes.Map(v1);
        VehicleRoutes.Map(v1);
        OrderRoutes.Map(v1);
    }
}
