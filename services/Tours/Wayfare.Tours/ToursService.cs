using System.Globalization;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Cities;
using Wayfare.Tours.Itineraries;

namespace Wayfare.Tours;

/// <summary>Cities and sightseeing plans.</summary>
public sealed class ToursService : IServiceModule
{
    /// <summary>How many plans one copy works on at once. Half the cores leaves the other half to requests.</summary>
    private static int Planners => Settings.Variable("WAYFARE_PLANNERS") is not { } text ? Math.Max(1, Environment.ProcessorCount / 2)
        : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= 256 ? count
        : throw new BadInputException("WAYFARE_PLANNERS", "must be a whole number from 1 to 256.");

    public void AddTo(IServiceCollection services) => services
        .AddSingleton<CityCache>().AddSingleton<CityDesk>().AddSingleton<TourWaiting>()
        .AddService<ToursDb>("tours")
        .Command<PlanTour, TourDesk>((desk, operation, command) => desk.PlanAsync(operation, command))
        .FollowBookings(TourLinks.NewsTimer)
        .Timer<TourLinks>(TourLinks.NewsTimer, concurrency: 8, (links, operation, bookingId, _) => links.FollowAsync(operation, bookingId))
        .Timer<TourLinks>(TourLinks.DeadlineTimer, concurrency: 2, (links, operation, tourId, _) => links.GiveUpAsync(operation, tourId))
        .Timer<PlanQueue>(PlanQueue.Timer, Planners, (queue, operation, tourId, stopping) => queue.PlanAsync(operation, tourId, stopping));

    public void MapRoutes(IEndpointRouteBuilder v1)
    {
        CityRoutes.Map(v1);
        TourRoutes.Map(v1);
    }
}
