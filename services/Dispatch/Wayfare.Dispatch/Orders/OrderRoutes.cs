using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Dispatch.Storage;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Orders;

internal static class OrderRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var orders = v1.MapGroup("/orders").WithTags("Orders");
        orders.MapPost("", (Posted<Api.PlaceOrder> request, OrderPlacing placing) => placing.PlaceAsync(request.Operation, request.Body))
            .Allow(Role.Seller).WithSummary("Order a ride or a delivery").Produces<Api.Order>(201);
        orders.MapGet("", (ListRequest list, string? fleet, string? status, string? kind, string? vehicle, string? bookingId, Store<DispatchDb> store) =>
                OrderLists.ListAsync(store, list, new(fleet, status, kind, vehicle, bookingId)))
            .Allow(Role.Seller).WithSummary("List orders").Produces<Api.Page<Api.Order>>();
        orders.MapGet("/{id}", (string id, Caller caller, Store<DispatchDb> store) => OrderLists.GetAsync(store, caller, id))
            .Allow(Role.Seller, Role.Driver).WithSummary("Get an order").Produces<Api.Order>();
        orders.MapPost("/{id}/cancel", (string id, Posted request, OrderSteps steps) => steps.CancelAsync(request.Operation, id))
            .Allow(Role.Seller).WithSummary("Cancel an order that is not yet picked up").Produces<Api.Order>();
        orders.MapPost("/{id}/retime", (string id, Posted<Api.RetimeOrder> request, OrderSteps steps) => steps.RetimeAsync(request.Operation, id, request.Body))
            .Allow(Role.Seller).WithSummary("Move a pickup, or report a late kitchen").Produces<Api.Order>();

        void MapDriverStep(string name, string summary, string needs, Func<Fleet, Order, double, bool> step) =>
            orders.MapPost($"/{{id}}/{name}", (string id, Posted<Api.DriverStep> request, OrderSteps steps) => steps.DriveAsync(request, id, step, needs))
                .Allow(Role.Driver).WithSummary(summary).Produces<Api.Order>();
        MapDriverStep("accept", "Accept an offer", "offered", (fleet, order, now) => fleet.Accept(order, now));
        MapDriverStep("decline", "Turn down an offer, or hand an order back", "offered or assigned", (fleet, order, now) => fleet.Decline(order, now));
        MapDriverStep("pickup", "Report the pickup", "assigned", (fleet, order, now) => fleet.PickUp(order, now));
        MapDriverStep("complete", "Report the drop-off", "picked-up", (fleet, order, now) => fleet.Complete(order, now));
    }
}
