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
            .Allow(Role.Seller, Role.Driver)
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

        orders
            .MapPatch("/{id}", ChangeAsync)
            .Allow(Role.Seller, Role.Driver)
            .WithSummary("Change an order's pickup, drop-off or passengers")
            .Produces<Api.Order>();
        orders
            .MapPost("/{id}/assign", AssignAsync)
            .WithSummary("Give or move an order to a vehicle, where it then stays")
            .Produces<Api.Order>();
        orders
            .MapPost("/{id}/hand-over", HandOverAsync)
            .Allow(Role.Driver)
            .WithSummary("Have a picked-up order fetched from where its vehicle stands")
            .Produces<Api.Order>();
        orders
            .MapPost("/{id}/fail", FailAsync)
            .Allow(Role.Driver)
            .WithSummary("End an order that cannot be carried out")
            .Produces<Api.Order>();

        MapDriverAction(orders, DriverAction.Accept).WithSummary("Accept an offer");
        MapDriverAction(orders, DriverAction.Decline).WithSummary("Turn down an offer, or hand an order back");
        MapDriverAction(orders, DriverAction.Arrive).WithSummary("Report the arrival at the pickup");
        MapDriverAction(orders, DriverAction.NoShow).WithSummary("End an order because nobody came");
        MapDriverAction(orders, DriverAction.PickUp).WithSummary("Report the pickup");
        MapDriverAction(orders, DriverAction.Complete).WithSummary("Report the drop-off");
    }

    private static RouteHandlerBuilder MapDriverAction(RouteGroupBuilder group, DriverAction action)
    {
        return group.MapPost($"/{{id}}/{action.Name}", ActAsync).Allow(Role.Driver).Produces<Api.Order>();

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

    private static Task<ApiResponse> ChangeAsync(
        string id,
        JsonRequest<Api.ChangeOrder> request,
        OverrideService overrides
    ) => request.OkAsync(operation => overrides.ChangeAsync(operation, id, request.Body));

    private static Task<ApiResponse> AssignAsync(
        string id,
        JsonRequest<Api.AssignOrder> request,
        OverrideService overrides
    ) => request.OkAsync(operation => overrides.AssignAsync(operation, id, request.Body));

    private static Task<ApiResponse> HandOverAsync(
        string id,
        JsonRequest<Api.HandOverOrder> request,
        OverrideService overrides
    ) => request.OkAsync(operation => overrides.HandOverAsync(operation, id, request.Body));

    private static Task<ApiResponse> FailAsync(
        string id,
        JsonRequest<Api.FailOrder> request,
        OverrideService overrides
    ) => request.OkAsync(operation => overrides.FailAsync(operation, id, request.Body));
}
