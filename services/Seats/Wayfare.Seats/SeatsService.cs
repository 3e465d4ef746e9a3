using Microsoft.Extensions.DependencyInjection;
using Wayfare.Seats.Bookings;
using Wayfare.Seats.Charts;
using Wayfare.Seats.Delays;
using Wayfare.Seats.Disruptions;
using Wayfare.Seats.Fares;
using Wayfare.Seats.Holds;
using Wayfare.Seats.Journeys;
using Wayfare.Seats.Runs;
using Wayfare.Seats.TicketCodes;
using Wayfare.Seats.Timetables;
using Wayfare.Seats.Vouchers;

namespace Wayfare.Seats;

/// <summary>Sells train seats by the leg.</summary>
public sealed class SeatsService : IServiceModule
{
    public void AddTo(IServiceCollection services)
    {
        services.AddService<SeatsDb>("seats")
            .Writer<RunState, RunLedger>()
            .Command<BookSeats, BookingDesk>((desk, operation, command) => desk.BookAsync(operation, command))
            .Command<CancelBooking, CancellationDesk>((desk, operation, command) => desk.CancelAsync(operation, command))
            .Command<ReportDelay, DelayDesk>((desk, operation, command) => desk.ReportAsync(operation, command))
            .Timer<HoldDesk>(HoldDesk.Timer, concurrency: 128, (desk, operation, id, _) => desk.ExpireIfDueAsync(operation, id))
            .Timer<ChartDesk>(ChartDesk.Timer, concurrency: 8, (desk, operation, id, _) => desk.MakeAsync(operation, id))
            .Timer<ConnectionWatch>(ConnectionWatch.Timer, concurrency: 2, (watch, operation, id, _) => watch.OfferAlternativesAsync(operation, id))
            .Timer<TimetableRefresh>(TimetableRefresh.Timer, concurrency: 1, (refresh, operation, id, _) => refresh.RefreshRunsAsync(operation, id));
        services.AddSingleton<TimetableCache>().AddSingleton<TimetableDesk>().AddSingleton<TripUpdateDesk>().AddSingleton<StoredSchedules>().AddSingleton<ServiceDayCache>().AddSingleton<JourneySearch>()
            .AddSingleton<RunFinder>().AddSingleton<RunDesk>().AddSingleton<DisruptionDesk>()
            .AddSingleton<BookingFinder>().AddSingleton<ExchangeDesk>().AddSingleton<NameEraser>().AddSingleton<QuoteDesk>().AddSingleton<Signer>();
    }

    public void MapRoutes(IEndpointRouteBuilder v1)
    {
        TimetableRoutes.Map(v1);
        JourneyRoutes.Map(v1);
        RunRoutes.Map(v1);
        BookingRoutes.Map(v1);
        FareRoutes.Map(v1);
        VoucherRoutes.Map(v1);
        TicketCodeRoutes.Map(v1);
    }
}
