using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.Seats.Rerouting;

internal static class ReroutingEndpoints
{
    public static void Map(IEndpointRouteBuilder v1) =>
        v1.MapGet("/bookings/{id}/alternatives", ListAsync)
            .WithTags("Bookings")
            .Allow(Role.Seller)
            .WithSummary("Find journeys that replace a broken one at no extra cost")
            .Produces<Page<Journey>>();

    private static Task<ApiResponse> ListAsync(string id, Caller caller, AlternativeFinder finder) =>
        ApiResponse.ForAsync(finder.ListAsync(caller, id));
}
