namespace Wayfare.Seats.Fares;

internal static class FareRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var fares = v1.MapGroup("").WithTags("Fares");
        fares.MapPost("/quotes", (Posted<BookSeats> request, QuoteDesk desk) => desk.QuoteAsync(request.Operation, request.Body))
            .Allow(Role.Seller).WithSummary("Price a booking, and hold that price for a while").Produces<PriceQuote>();
        fares.MapPut("/tariffs/{id}", PutAsync).WithSummary("Set a tariff; fields left out take their defaults").Produces<Tariff>();
        fares.MapGet("/tariffs/{id}", GetAsync).Allow(Role.Seller).WithSummary("Get a tariff").Produces<Tariff>();
    }

    private static async Task<Answer> PutAsync(string id, Posted<Tariff> request, Store<SeatsDb> store)
    {
        Check.Id(id, "id");
        Tariffs.Validate(request.Body);
        await store.Database.ExecuteAsync("INSERT INTO tariffs (id, document) VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET document = $2", id, Document.Of(request.Body));
        return Answer.Ok(request.Body);
    }

    private static async Task<Answer> GetAsync(string id, Store<SeatsDb> store)
    {
        await using var connection = await store.Database.OpenConnectionAsync();
        return await Tariffs.FindAsync(connection, id) is { } tariff ? Answer.Ok(tariff) : Problem.NotFound("tariff", id);
    }
}
