using System.CommandLine;
using Wayfare.Client;
using Wayfare.Contracts;

namespace Wayfare.Cli.Remote;

/// <summary>What follows the train: a ride and a tour.</summary>
internal static class OnwardCommands
{
    public static Command Order()
    {
        var (fleet, from, to) = (new Argument<string>("fleet"), RemoteOptions.Place("--from", "The pickup"), RemoteOptions.Place("--to", "The drop-off"));
        var (kind, booking) = (OptionRules.OneOf<OrderKind>("--kind", "What is carried."), BookingOption());
        var at = new Option<DateTimeOffset?>("--at") { Description = "When to pick up, such as 2027-03-01T09:30+01:00. The default is now." };
        return new RemoteCommand("order", "Order a ride or a delivery.", "order munich --from 48.140,11.560 --to 48.135,11.579 --booking BOOKING") { fleet, from, to, kind, booking, at }.Does(
            (client, given, stop) => client.PlaceOrderAsync(
                new PlaceOrder(given.GetRequiredValue(fleet), given.GetRequiredValue(from), given.GetRequiredValue(to), given.GetValue(kind)) { BookingId = given.GetValue(booking), PickupAt = given.GetValue(at) },
                cancellation: stop),
            Views.Print);
    }

    public static Command Plan()
    {
        var (city, hotel, date, booking) = (new Argument<string>("city"), RemoteOptions.Place("--from", "Where each day starts and ends"), RemoteOptions.Date(), BookingOption());
        var days = OptionRules.Between("--days", 1, 30, "How many days. The default is 2.");
        var (start, end) = (new Option<string>("--start") { DefaultValueFactory = _ => "09:00" }, new Option<string>("--end") { DefaultValueFactory = _ => "18:00" });
        var mustSee = new Option<string[]>("--must-see") { Description = "A sight's id; may be repeated." };
        return new RemoteCommand("plan", "Plan days of sightseeing on the server.", "plan munich --from 48.135,11.579 --days 2 --booking BOOKING") { city, hotel, date, days, start, end, mustSee, booking }.Does(
            async (client, given, stop) =>
            {
                var wishes = Enumerable.Range(0, given.GetValue(days) ?? 2)
                    .Select(day => new DayWish(given.GetValue(date).GetValueOrDefault().AddDays(day), given.GetRequiredValue(end), given.GetRequiredValue(hotel), given.GetValue(start)));
                var request = new PlanTour { City = given.GetRequiredValue(city), Days = [.. wishes], MustSee = given.GetValue(mustSee), BookingId = given.GetValue(booking) };
                return await RemoteCommand.WithProgressAsync("Planning", PlannedAsync(client, await client.PlanTourAsync(request, cancellation: stop), stop));
            },
            Views.Print);
    }

    private static Option<string> BookingOption() => new("--booking") { Description = "Follow this booking's train." };

    private static async Task<Tour> PlannedAsync(WayfareClient client, Tour tour, CancellationToken stop)
    {
        for (var polls = 0; polls < 150 && tour.Status is TourStatus.Waiting or TourStatus.Planning; polls++)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(200), stop);
            tour = await client.GetTourAsync(tour.Id, stop);
        }

        return tour;
    }
}
