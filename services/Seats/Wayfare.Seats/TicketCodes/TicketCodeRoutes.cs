using QRCoder;
using Wayfare.Seats.Bookings;

namespace Wayfare.Seats.TicketCodes;

/// <summary>A ticket's code proves offline what was sold. Checking it here also tells whether the ticket is still good.</summary>
internal static class TicketCodeRoutes
{
    private const string Purpose = "WFT1";

    public static void Map(IEndpointRouteBuilder v1)
    {
        var tickets = v1.MapGroup("/tickets").WithTags("Tickets").Allow(Role.Seller);
        tickets.MapGet("/{id}/code", CodeAsync).WithSummary("Get a confirmed ticket's signed code").Produces<TicketCode>();
        tickets.MapGet("/{id}/qr", QrAsync).WithSummary("Get that code as a QR image").Produces<byte[]>(200, "image/png");
        tickets.MapPost("/check", CheckAsync).WithSummary("Check a code").Produces<TicketVerdict>();
        tickets.MapGet("/key", async (Signer signer) => Answer.Ok(new TicketPublicKey((await signer.KeyAsync()).PublicKeyPem)))
            .WithSummary("Get the public key that verifies codes offline").Produces<TicketPublicKey>();
    }

    private static async Task<Answer> CodeAsync(string id, Caller caller, BookingFinder bookings, Signer signer) => await FindAsync(id, caller, bookings) switch
    {
        null => Problem.NotFound("ticket", id),
        { Status: not BookingStatus.Confirmed } => Problem.Conflict("not-confirmed", "Only a confirmed ticket has a code."),
        var ticket => Answer.Ok(new TicketCode((await signer.KeyAsync()).Sign(Purpose, new Signed(ticket.Id, ticket.RunId, ticket.From, ticket.To, ticket.Class)))),
    };

    private static async Task<IResult> QrAsync(string id, Caller caller, BookingFinder bookings, Signer signer)
    {
        var code = await CodeAsync(id, caller, bookings, signer);
        if (code.IsRefusal)
            return code;
        const int MaxQrCharacters = 2331;
        var text = code.Read<TicketCode>().Code;
        return text.Length > MaxQrCharacters
            ? Problem.Conflict("code-too-long", "The ids of this run and its stations are too long for a QR code.")
            : Results.Bytes(PngByteQRCodeHelper.GetQRCode(text, QRCodeGenerator.ECCLevel.M, size: 5), "image/png");
    }

    private static Task<Answer> CheckAsync(Posted<CheckTicket> request, BookingFinder bookings, Signer signer, Store<SeatsDb> store) =>
        store.RememberAsync(request.Operation, async () =>
        {
            if ((await signer.KeyAsync()).Verify<Signed>(Purpose, request.Body.Code) is not { } signed)
                return Answer.Ok(new TicketVerdict(Valid: false, "forged", Ticket: null));
            var ticket = await FindAsync(signed.Id, Caller.System, bookings);
            var reason = ticket is null ? "exchanged"
                : ticket.Status != BookingStatus.Confirmed ? ticket.Status.ToString().ToLowerInvariant()
                : ticket.RunId != (request.Body.RunId ?? ticket.RunId) ? "wrong-run"
                : null;
            return Answer.Ok(new TicketVerdict(reason is null, reason, ticket));
        });

    private static async Task<Ticket?> FindAsync(string id, Caller caller, BookingFinder bookings) =>
        await bookings.GetAsync(caller, id[..Math.Max(0, id.LastIndexOf('-'))]) is { IsRefusal: false } found ? found.Read<Booking>().Tickets.FirstOrDefault(ticket => ticket.Id == id) : null;

    private sealed record Signed(string Id, string RunId, string From, string To, int Class);
}
