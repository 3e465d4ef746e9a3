using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Geo.Streets;
using Wayfare.Hosting;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Cities;

/// <summary>Keeps the cities last used in memory. Each use checks the stored version, so no copy of the service plans on old data.</summary>
internal sealed class CityCache(Store<ToursDb> store)
{
    private const int MaxCities = 16;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, (long Version, Task<Loaded> Loading)> cities = [];

    public async Task<CityModel?> FindAsync(string id)
    {
        await using var db = store.Read();
        if (await db.Cities.FirstOrDefaultAsync(city => city.Id == id) is not { } row)
            return null;
        Task<Loaded> loading;
        lock (gate)
        {
            var isUsable = cities.Remove(id, out var known) && !known.Loading.IsFaulted;
            var entry = isUsable && known.Version >= row.Version ? known : (row.Version, Task.Run(() => LoadAsync(row.ToView(), isUsable ? known.Loading : null)));
            cities.Add(id, entry);
            if (cities.Count > MaxCities)
                cities.RemoveAt(0);
            loading = entry.Item2;
        }

        return (await loading).Model;
    }

    private static List<T> ListIn<T>(CityPartRow? row) => row is null ? [] : JsonSerializer.Deserialize<List<T>>(row.Content, ContractJson.Options)!;

    /// <summary>Streets are the slow part, so they are taken over from the earlier version if they have not changed.</summary>
    private async Task<Loaded> LoadAsync(City city, Task<Loaded>? earlier)
    {
        await using var db = store.Read();
        var parts = await db.CityParts.Where(part => part.CityId == city.Id).ToDictionaryAsync(part => part.Part);
        var streetsRow = parts.GetValueOrDefault(CityPart.Streets);
        var kept = earlier is { IsCompletedSuccessfully: true } ? await earlier : null;
        var streets = streetsRow is null ? StreetMap.Empty : kept?.StreetsVersion == streetsRow.Version ? kept.Model.Streets : StreetMap.FromBytes(streetsRow.Content);
        var settings = new CitySettings(city.TimeZone, city.Country, city.Name, city.Currency, city.Categories);
        var model = new CityModel(settings, ListIn<SightFacts>(parts.GetValueOrDefault(CityPart.Sights)), streets, ListIn<TravelTime>(parts.GetValueOrDefault(CityPart.TravelTimes)), city.Version);
        return new Loaded(model, streetsRow?.Version);
    }

    private sealed record Loaded(CityModel Model, long? StreetsVersion);
}
