using QRCoder;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Seats.Signing;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.TicketCodes;

/// <summary>
/// A ticket's code proves offline what was sold. Checking it here also tells whether the ticket is still good.
/// </summary>
internal sealed class TicketCodeService(
    BookingFinder bookings,
    RunFinder runs,
    SigningKeyStore keys,
    ServiceDatabase<SeatsDb> database
)
{
    private const string Purpose = "WFT1";
    private const int MaxQrCharacters = 2331;

    public async Task<Outcome<TicketPublicKey>> GetPublicKeyAsync()
    {
        var key = await keys.GetAsync();
        return new TicketPublicKey(key.PublicKeyPem);
    }

    public async Task<Outcome<TicketCode>> GetCodeAsync(Caller caller, string ticketId)
    {
        if (await FindTicketAsync(caller, ticketId) is not { } ticket)
            return Refusal.NotFound("ticket", ticketId);

        if (ticket.Status != BookingStatus.Confirmed)
            return Refusal.Conflict("not-confirmed", "Only a confirmed ticket has a code.");

        var key = await keys.GetAsync();
        var payload = new StoredTicketCode(ticket.Id, ticket.RunId, ticket.From, ticket.To, ticket.Class);
        return new TicketCode(key.Sign(Purpose, payload));
    }

    public async Task<Outcome<byte[]>> GetQrPngAsync(Caller caller, string ticketId)
    {
        var code = await GetCodeAsync(caller, ticketId);
        if (code.Refusal is { } refusal)
            return refusal;

        var text = code.GetValue().Code;
        if (text.Length > MaxQrCharacters)
            return Refusal.Conflict(
                "code-too-long",
                "The ids of this run and its stations are too long for a QR code."
            );

        return PngByteQRCodeHelper.GetQRCode(text, QRCodeGenerator.ECCLevel.M, size: 5);
    }

    public async Task<Outcome<TicketVerdict>> CheckAsync(Operation operation, CheckTicket request) =>
        await database.RecordOutcomeAsync<TicketVerdict>(operation, await JudgeAsync(request));

    private static string? WhyNotValid(Ticket? ticket, string? shownOnRunId)
    {
        // A ticket leaves its booking only in an exchange.
        if (ticket is null)
            return "exchanged";

        if (ticket.Status != BookingStatus.Confirmed)
            return ticket.Status.ToString().ToLowerInvariant();

        return shownOnRunId is null || shownOnRunId == ticket.RunId ? null : "wrong-run";
    }

    private async Task<TicketVerdict> JudgeAsync(CheckTicket request)
    {
        var key = await keys.GetAsync();
        if (key.Verify<StoredTicketCode>(Purpose, request.Code) is not { } signed)
            return new TicketVerdict(Valid: false, "forged", Ticket: null);

        var ticket = await FindTicketAsync(Caller.System, signed.Id);
        var reason = WhyNotValid(
            ticket,
            request.RunId == ticket?.RunId ? request.RunId : await OwnIdOfAsync(request.RunId)
        );
        return new TicketVerdict(Valid: reason is null, reason, ticket);
    }

    /// <summary>An inspector may know the train by another of its ids.</summary>
    private async Task<string?> OwnIdOfAsync(string? runId)
    {
        if (runId is null)
            return null;

        var found = await runs.ReadAsync(runId, run => run.Id);
        return found.Refusal is null ? found.GetValue() : runId;
    }

    private async Task<Ticket?> FindTicketAsync(Caller caller, string ticketId)
    {
        var bookingId = ticketId[..Math.Max(0, ticketId.LastIndexOf('-'))];
        var booking = await bookings.GetAsync(caller, bookingId);
        return booking.Refusal is null
            ? booking.GetValue().Value.Tickets.FirstOrDefault(ticket => ticket.Id == ticketId)
            : null;
    }

    /// <summary>The JSON inside a code. Passengers keep it on paper.</summary>
    private sealed record StoredTicketCode(string Id, string RunId, string From, string To, int Class);
}
