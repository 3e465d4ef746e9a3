using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.Dispatch.Orders;

internal static class OrderEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var orders = v1.MapGroup("/orders").WithTags("Orders");
        orders
            .MapPost("", PlaceAsync)
            .Allow(Role.Seller)
            .WithSummary("Order a ride or a delivery")
            .Produces<Api.Order>(201);
        orders
            .MapGet("", ListAsync)
            .Allow(Role.Seller)
            .WithMetadata(new OwnedListRoute())
            .WithSummary("List orders")
            .Produces<Api.Page<Api.Order>>();
        orders
            .MapGet("/{id}", GetAsync)
            .Allow(Role.Seller, Role.Driver)
            .WithSummary("Get an order")
            .Produces<Api.Order>();
        orders
            .MapPost("/{id}/cancel", CancelAsync)
            .Allow(Role.Seller)
            .WithSummary("Cancel an order that is not yet picked up")
            .Produces<Api.Order>();
        orders
            .MapPost("/{id}/retime", RetimeAsync)
            .Allow(Role.Seller)
            .WithMetadata(new BodyRequired())
            .WithSummary("Move a pickup, or report a late kitchen")
            .Produces<Api.Order>();

        MapDriverAction(orders, "/{id}/accept", DriverAction.Accept).WithSummary("Accept an offer");
        MapDriverAction(orders, "/{id}/decline", DriverAction.Decline)
            .WithSummary("Turn down an offer, or hand an order back");
        MapDriverAction(orders, "/{id}/pickup", DriverAction.PickUp).WithSummary("Report the pickup");
        MapDriverAction(orders, "/{id}/complete", DriverAction.Complete).WithSummary("Report the drop-off");
    }

    private static RouteHandlerBuilder MapDriverAction(RouteGroupBuilder group, string pattern, DriverAction action)
    {
        return group.MapPost(pattern, ActAsync).Allow(Role.Driver).Produces<Api.Order>();

        Task<ApiResponse> ActAsync(string id, JsonRequest<Api.DriverStep> request, OrderService orders) =>
            request.OkAsync(operation => orders.ActAsync(operation, id, action, request.Body.Vehicle));
    }

    private static Task<ApiResponse> PlaceAsync(JsonRequest<Api.PlaceOrder> request, OrderPlacementService orders) =>
        request.CreatedAsync(
            operation => orders.PlaceAsync(operation, request.Body),
            order => $"/v1/orders/{order.Id}"
        );

    private static Task<ApiResponse> ListAsync(
        ListRequest list,
        string? fleet,
        string? status,
        string? kind,
        string? vehicle,
        string? bookingId,
        OrderQueries orders
    ) => ApiResponse.ForAsync(orders.ListAsync(list, new OrderFilter(fleet, status, kind, vehicle, bookingId)));

    private static Task<ApiResponse> GetAsync(string id, Caller caller, OrderQueries orders) =>
        ApiResponse.ForAsync(orders.GetAsync(caller, id));

    private static Task<ApiResponse> CancelAsync(string id, EmptyRequest request, OrderService orders) =>
        request.OkAsync(operation => orders.CancelAsync(operation, id));

    private static Task<ApiResponse> RetimeAsync(
        string id,
        JsonRequest<Api.RetimeOrder> request,
        OrderService orders
    ) => request.OkAsync(operation => orders.RetimeAsync(operation, id, request.Body));
}
