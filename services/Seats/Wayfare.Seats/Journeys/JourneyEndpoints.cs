using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Journeys;

internal static class JourneyEndpoints
{
    public static void Map(IEndpointRouteBuilder v1)
    {
        var search = v1.MapGroup("").WithTags("Journeys").Allow(Role.Seller);
        search
            .MapGet("/journeys", SearchAsync)
            .WithSummary("Find journeys that have seats, with up to two changes")
            .Produces<Page<Journey>>();
        search
            .MapGet("/stations", FindStationsAsync)
            .WithSummary("Find stations by a part of their name")
            .Produces<Page<Station>>();
    }

    private static async Task<ApiResponse> SearchAsync(
        string from,
        string to,
        string date,
        int? passengers,
        int? maxChanges,
        int? @class,
        bool? all,
        ListRequest list,
        JourneySearch search
    )
    {
        var isDate = DateOnly.TryParseExact(
            date,
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        );
        Check.That(isDate && Timetable.IsPlausible(day), "date", "must be a date such as 2027-03-01.");
        Check.Range(passengers, "passengers", 1, SeatsLimits.Passengers);
        Check.Range(maxChanges, "maxChanges", 0, 2);
        Check.Range(@class, "class", 1, 2);

        var query = new JourneyQuery(day)
        {
            Passengers = passengers ?? 1,
            MaxChanges = maxChanges ?? 2,
            Class = @class,
            IncludesUnsellable = all == true,
        };
        return ApiResponse.For(await search.FindAsync(from, to, query), journeys =>
            ApiResponse.Ok(list.PageOf(journeys, PagingKeyOf))
        );
    }

    private static async Task<ApiResponse> FindStationsAsync(string? name, ListRequest list, JourneySearch search)
    {
        var stations = await search.FindStationsAsync(name);
        return ApiResponse.Ok(list.PageOf(stations, station => $"{station.Name}\n{station.Id}"));
    }

    private static string PagingKeyOf(Journey journey)
    {
        var runIds = string.Join(' ', journey.Segments.Select(segment => segment.RunId));
        return $"{journey.Departure.UtcDateTime:s} {journey.Arrival.UtcDateTime:s} {runIds}";
    }
}
