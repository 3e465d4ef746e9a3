using System.Globalization;
using Wayfare.Seats.Timetables;

namespace Wayfare.Seats.Journeys;

internal static class JourneyRoutes
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var search = v1.MapGroup("").WithTags("Journeys").Allow(Role.Seller);
        search.MapGet("/journeys", SearchAsync).WithSummary("Find journeys that have seats, with up to two changes").Produces<Page<Journey>>();
        search.MapGet("/stations", StationsAsync).WithSummary("Find stations by a part of their name").Produces<Page<Station>>();
    }

    private static async Task<Answer> SearchAsync(string from, string to, string date, int? passengers, int? maxChanges, int? @class, bool? all, ListRequest list, JourneySearch search)
    {
        Check.That(
            DateOnly.TryParseExact(date, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) && Timetable.IsPlausible(day), "date", "must be a date such as 2027-03-01.");
        Check.Range(passengers, "passengers", 1, SeatsLimits.Passengers);
        Check.Range(maxChanges, "maxChanges", 0, 2);
        Check.Range(@class, "class", 1, 2);
        var journeys = await search.FindAsync(new JourneyQuery(from, to, day) { Passengers = passengers ?? 1, MaxChanges = maxChanges ?? 2, Class = @class, IncludesUnsellable = all == true });
        return Answer.Ok(list.PageOf(journeys, journey => $"{journey.Departure.UtcDateTime:s} {journey.Arrival.UtcDateTime:s} {string.Join(' ', journey.Segments.Select(segment => segment.RunId))}"));
    }

    private static async Task<Answer> StationsAsync(string? name, ListRequest list, JourneySearch search, TimeProvider clock)
    {
        var network = await search.NetworkAsync(clock.GetUtcNow(), DateTimeOffset.MaxValue);
        var stations = network.Stops.OrderBy(stop => stop.Id != stop.Station).DistinctBy(stop => stop.Station)
            .Select(stop => new Station(stop.Station, stop.Name ?? stop.Station, stop.Position))
            .Where(station => name is null || station.Id == name || CultureInfo.InvariantCulture.CompareInfo.IndexOf(station.Name, name, CompareOptions.IgnoreCase | CompareOptions.IgnoreNonSpace) >= 0);
        return Answer.Ok(list.PageOf(stations, station => $"{station.Name}\n{station.Id}"));
    }
}
