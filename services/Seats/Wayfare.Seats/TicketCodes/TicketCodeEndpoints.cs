using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.Seats.TicketCodes;

internal static class TicketCodeEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var tickets = v1.MapGroup("/tickets").WithTags("Tickets").Allow(Role.Seller);
        tickets
            .MapGet("/{id}/code", GetCodeAsync)
            .WithSummary("Get a confirmed ticket's signed code")
            .Produces<TicketCode>();
        tickets
            .MapGet("/{id}/qr", GetQrAsync)
            .WithSummary("Get that code as a QR image")
            .Produces<byte[]>(200, "image/png");
        tickets.MapPost("/check", CheckAsync).WithSummary("Check a code").Produces<TicketVerdict>();
        tickets
            .MapGet("/key", GetPublicKeyAsync)
            .WithSummary("Get the public key that verifies codes offline")
            .Produces<TicketPublicKey>();
    }

    private static Task<ApiResponse> GetCodeAsync(string id, Caller caller, TicketCodeService codes) =>
        ApiResponse.ForAsync(codes.GetCodeAsync(caller, id));

    private static async Task<IResult> GetQrAsync(string id, Caller caller, TicketCodeService codes)
    {
        var image = await codes.GetQrPngAsync(caller, id);
        return image.Refusal is { } refusal
            ? ApiResponse.Refused(refusal)
            : Results.Bytes(image.GetValue(), "image/png");
    }

    private static Task<ApiResponse> CheckAsync(JsonRequest<CheckTicket> request, TicketCodeService codes) =>
        request.OkAsync(operation => codes.CheckAsync(operation, request.Body));

    private static Task<ApiResponse> GetPublicKeyAsync(TicketCodeService codes) =>
        ApiResponse.ForAsync(codes.GetPublicKeyAsync());
}
