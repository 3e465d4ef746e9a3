using Wayfare.Client;
using Wayfare.Contracts;

namespace Wayfare.EndToEnd.Tests.Client;

/// <summary>
/// The typed calls against the running system. The client is strict, so a field that the server does not know fails the
/// test.
/// </summary>
[Collection(nameof(WholeSystem))]
public sealed class ClientTests(WholeSystem system) : IDisposable
{
    private readonly WayfareClient client = new(system.Api.Address, system.Api.Key!) { IsStrict = true };

    [Fact]
    public async Task A_seat_is_quoted_booked_checked_and_found_among_the_changes()
    {
        var before = await client.GetBookingPageAsync(limit: 1);
        var search = new JourneyFilter(
            "Frankfurt Hbf",
            "München Hbf",
            DateOnly.FromDateTime(DateTime.UtcNow.AddDays(12))
        )
        {
            Class = 1,
            MaxChanges = 0,
        };
        var ride = (await client.ListJourneysAsync(search).FirstAsync()).Segments[0];
        var segment = new Segment(ride.RunId, ride.From, ride.To) { FromCall = ride.FromCall };
        var seat = (await client.GetSeatMapAsync(segment)).Coaches[0].Seats[4].Seat;
        var request = new BookSeats([segment], [new Passenger { Name = "A traveller", Seat = seat }])
        {
            Reference = "a&b c",
        };

        var quote = await client.QuoteAsync(request);
        var booking = await client.BookAsync(request with { Quote = quote.Quote });
        var code = await client.GetTicketCodeAsync(booking.Tickets[0].Id);

        Assert.Equal(quote.Price, booking.Price);
        Assert.True((await client.CheckTicketAsync(new CheckTicket(code.Code, ride.RunId))).Valid);
        Assert.Equal("PNG"u8.ToArray(), (await client.GetTicketQrAsync(booking.Tickets[0].Id))[1..4]);
        Assert.Equal("A traveller", (await client.ListManifestAsync(ride.RunId).SingleAsync()).Name);
        var changed = client.ListBookingsAsync(
            new()
            {
                ChangedSince = before.ChangeCursor,
                Reference = "a&b c",
                Status = BookingStatus.Confirmed,
            }
        );
        Assert.Equal(booking.Id, (await changed.SingleAsync()).Id);

        var taken = await Assert.ThrowsAsync<WayfareException>(() => client.BookAsync(request));
        Assert.Equal(seat, taken.Problem?.GetProperty("seat").GetString());
    }

    [Fact]
    public async Task A_fleet_is_patched_and_a_ride_is_driven()
    {
        var fleet = await client.CreateFleetAsync(
            new CreateFleet("client ü") { Policy = FleetPolicy.Nearest, MaxWaitSeconds = 900 }
        );
        await client.AddVehicleAsync(fleet.Id, new AddVehicle("van", Trip.Station));

        var patched = await client.UpdateFleetAsync(fleet.Id, new FleetOptions { Offers = true });
        var van = await client.UpdateVehicleAsync(fleet.Id, "van", new VehicleOptions { Seats = 8 });
        var order = await client.PlaceOrderAsync(new PlaceOrder(fleet.Id, Trip.Station, Trip.Hotel) { Passengers = 7 });
        await client.AcceptOrderAsync(order.Id, "van");
        await client.PickUpOrderAsync(order.Id);

        Assert.Equal((900, true, 8), (patched.MaxWaitSeconds, patched.Offers, van.Seats));
        var carried = client.ListOrdersAsync(
            new() { Fleet = fleet.Id, Statuses = [OrderStatus.Open, OrderStatus.PickedUp] }
        );
        Assert.Equal(order.Id, (await carried.SingleAsync()).Id);
        Assert.Equal(OrderStatus.Completed, (await client.CompleteOrderAsync(order.Id)).Status);
    }

    [Fact]
    public async Task A_tour_is_waited_for_and_exported()
    {
        var day = new DayWish(DateOnly.FromDateTime(DateTime.UtcNow.AddDays(3)), "13:00", Trip.Hotel, "09:00");
        var accepted = await client.PlanTourAsync(new PlanTour { City = "munich", Days = [day] });

        var tour = await client.WaitForTourAsync(accepted.Id, seconds: 60);

        Assert.Equal(TourStatus.Planned, tour.Status);
        Assert.Equal(tour.Score, (await client.GetTourVersionAsync(tour.Id, tour.Version)).Score);
        foreach (var format in Enum.GetValues<TourFormat>())
            Assert.NotEmpty(await client.ExportTourAsync(tour.Id, format));
    }

    [Fact]
    public async Task A_mistyped_field_is_passed_on_to_the_program()
    {
        var ignored = new List<string>();
        using var lenient = new WayfareClient(system.Api.Address, system.Api.Key!)
        {
            OnIgnoredFields = ignored.AddRange,
        };

        await lenient.GetAsync<SystemStatus>("/v1/status?größe=1&a%2Cb=2");
        var refusal = await Assert.ThrowsAsync<WayfareException>(() =>
            client.GetAsync<SystemStatus>("/v1/status?größe=1")
        );

        Assert.Equal(["größe", "a,b"], ignored);
        Assert.Equal(("unknown-field", "größe"), (refusal.Code, refusal.Field));
    }

    public void Dispose() => client.Dispose();
}
