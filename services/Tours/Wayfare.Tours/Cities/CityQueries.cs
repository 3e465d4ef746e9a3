using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Exports;
using Wayfare.Tours.Planning;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Storage;

namespace Wayfare.Tours.Cities;

/// <summary>Shows cities, their sights and their streets.</summary>
internal sealed class CityQueries(ServiceDatabase<ToursDb> database, CityCache cities)
{
    private const double DefaultToleranceMeters = 3;

    public async Task<Outcome<Page<City>>> ListAsync(ListRequest list)
    {
        await using var db = database.CreateReadContext();
        var rows = await db
            .Cities.Where(city => city.Id.CompareTo(list.After) > 0)
            .OrderBy(city => city.Id)
            .Take(list.Limit + 1)
            .ToListAsync();
        return list.PageOf(rows, row => row.Id, row => row.ToContract());
    }

    public async Task<Outcome<City>> GetAsync(string id)
    {
        await using var db = database.CreateReadContext();
        var row = await db.Cities.FirstOrDefaultAsync(city => city.Id == id);
        return row is null ? Refusal.NotFound("city", id) : row.ToContract();
    }

    public async Task<Outcome<Page<Sight>>> ListSightsAsync(
        string id,
        string? category,
        string? name,
        string? language,
        ListRequest list
    )
    {
        WishValidator.Language(language, "language");
        Check.Text(name, "name", 500);
        if (await cities.FindAsync(id) is not { } city)
            return Refusal.NotFound("city", id);

        var sights = city.Search(name ?? "")
            .Select(sight => sight.ViewIn(language))
            .Where(sight => category is null || sight.Category == Categories.Normalise(category));
        return list.PageOf(sights, sight => sight.Id);
    }

    public async Task<Outcome<byte[]>> GetStreetsGeoJsonAsync(string id, double? toleranceMeters, bool withPaths)
    {
        Check.Range(toleranceMeters, "toleranceMeters", 0, 1000);
        if (await cities.FindAsync(id) is not { } city)
            return Refusal.NotFound("city", id);

        return GeoJson.Of(city.Streets, toleranceMeters ?? DefaultToleranceMeters, withPaths);
    }
}
