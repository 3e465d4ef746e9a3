using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Exports;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Cities;

internal static class CityRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var cities = v1.MapGroup("/cities").WithTags("Cities");
        cities.MapPut("/{id}", (string id, Posted<CitySettings> request, CityDesk desk) => desk.PutAsync(request.Operation, id, request.Body))
            .WithSummary("Create a city or change its settings").Produces<City>();
        cities.MapPut("/{id}/sights", (string id, Uploaded upload, CityDesk desk) => desk.PutSightsAsync(id, upload))
            .WithSummary("Replace the sights from GeoJSON, CSV, a workbook or an OSM extract").Produces<SightImport>();
        cities.MapPut("/{id}/streets", (string id, Uploaded upload, CityDesk desk) => desk.PutStreetsAsync(id, upload))
            .WithSummary("Replace the streets from an OSM extract").Produces<City>();
        cities.MapPut("/{id}/travel-times", (string id, Uploaded upload, CityDesk desk) => desk.PutTravelTimesAsync(id, upload))
            .WithSummary("Replace the city's own travel times from a table").Produces<City>();
        cities.MapDelete("/{id}/travel-times", (string id, Posted request, CityDesk desk) => desk.DeleteTravelTimesAsync(request.Operation, id))
            .WithSummary("Go back to the streets for all travel times").Produces<City>();
        cities.MapGet("", ListAsync).Allow(Role.Seller).WithSummary("List the cities").Produces<Page<City>>();
        cities.MapGet("/{id}", GetAsync).Allow(Role.Seller).WithSummary("Get a city").Produces<City>();
        cities.MapGet("/{id}/sights", SightsAsync).Allow(Role.Seller).WithSummary("List a city's sights, by category or part of the name").Produces<Page<Sight>>();
        cities.MapGet("/{id}/streets", StreetsAsync).Allow(Role.Seller).WithSummary("Get the streets as simplified GeoJSON lines").Produces(200, contentType: GeoJson.MediaType);
    }

    private static async Task<Answer> ListAsync(ListRequest list, Store<ToursDb> store)
    {
        await using var db = store.Read();
        var rows = await db.Cities.Where(city => city.Id.CompareTo(list.After) > 0).OrderBy(city => city.Id).Take(list.Limit + 1).ToListAsync();
        return Answer.Ok(list.PageOf(rows, row => row.Id, row => row.ToView()));
    }

    private static async Task<Answer> GetAsync(string id, Store<ToursDb> store)
    {
        await using var db = store.Read();
        return await db.Cities.FirstOrDefaultAsync(city => city.Id == id) is { } row ? Answer.Ok(row.ToView()) : Problem.NotFound("city", id);
    }

    private static async Task<Answer> SightsAsync(string id, string? category, string? name, ListRequest list, CityCache cities)
    {
        if (await cities.FindAsync(id) is not { } city)
            return Problem.NotFound("city", id);
        var sights = city.Sights.Select(sight => sight.View)
            .Where(sight => (category is null || sight.Category == Categories.Normalise(category)) && sight.Name.Contains(name ?? "", StringComparison.OrdinalIgnoreCase));
        return Answer.Ok(list.PageOf(sights, sight => sight.Id));
    }

    private static async Task<IResult> StreetsAsync(string id, double? toleranceMeters, bool? paths, CityCache cities)
    {
        Check.Range(toleranceMeters, "toleranceMeters", 0, 1000);
        return await cities.FindAsync(id) is { } city
            ? Results.Bytes(GeoJson.Of(city.Streets, toleranceMeters ?? 3, paths ?? true), GeoJson.MediaType)
            : Problem.NotFound("city", id);
    }
}
