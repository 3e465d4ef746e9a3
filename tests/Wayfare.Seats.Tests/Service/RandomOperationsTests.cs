using Wayfare.Checkers.Seats;
using Wayfare.Contracts;
using Wayfare.Testing;
using static Wayfare.Seats.Tests.Service.SeatsApp;

namespace Wayfare.Seats.Tests.Service;

/// <summary>
/// Thousands of seeded operations through the API, judged only by what the answers told the passengers.
/// </summary>
[Collection(nameof(SeatsApp))]
public sealed class RandomOperationsTests(SeatsApp seats)
{
    private const string Stations = "ABCDEFGH";
    private const int Steps = 400;
    private static readonly string[] SeatNames = ["1-1", "1-2", "1-3", "1-4", "2-1", "2-2"];

    [Fact]
    public async Task No_seat_is_given_twice_no_ticket_is_lost_no_sell_out_is_false_and_a_reload_changes_nothing()
    {
        var runs = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(_ => seats.RunAsync([new Coach("1", 4), new Coach("2", 2)], Stations))
        );
        await using var copy = await seats.App.StartCopyAsync();
        var ledgers = await Task.WhenAll(
            runs.Select((run, seed) => OperateAsync(run, new Random(seed), [seats.Api, copy.Operator]))
        );
        var before = await Task.WhenAll(runs.Select(SnapshotAsync));
        await seats.App.RestartAsync();
        Assert.Equal(before, await Task.WhenAll(runs.Select(SnapshotAsync)));

        foreach (var (run, ledger) in runs.Zip(ledgers))
        {
            await seats.Api.PostAsync($"/v1/runs/{run}/chart");
            var listed = (await seats.Api.GetAsync($"/v1/runs/{run}/tickets")).As<Page<RunTicket>>().Items;
            Assert.Equal(
                ledger.Keys.Order(StringComparer.Ordinal),
                listed.Select(ticket => ticket.Id).Order(StringComparer.Ordinal)
            );
            Assert.All(listed, ticket => Assert.Equal(ledger[ticket.Id].Seat ?? ticket.Seat ?? "a seat", ticket.Seat));
            Assert.Empty(
                SeatingChecker.DoubleBookings(
                    listed.Select(ticket => new SeatedRide(ticket.FromCall, ticket.ToCall, ticket.Seat))
                )
            );
        }
    }

    private static async Task<Dictionary<string, SeatedRide>> OperateAsync(string run, Random random, Api[] copies)
    {
        var ledger = new Dictionary<string, SeatedRide>();
        for (var step = 0; step < Steps; step++)
        {
            var api = copies[random.Next(copies.Length)];
            var kind = random.Next(100);
            if (kind < 35 && ledger.Count > 0)
            {
                var ticket = ledger.Keys.ElementAt(random.Next(ledger.Count));
                var action = kind < 30 ? "cancel" : "confirm";
                (
                    await api.PostAsync(
                        $"/v1/bookings/{ticket[..ticket.LastIndexOf('-')]}/{action}",
                        new { tickets = new[] { ticket } }
                    )
                ).Expect(200);
                ledger.Remove(action == "cancel" ? ticket : "");
                continue;
            }

            var from = random.Next(Stations.Length - 1);
            var ride = new SeatedRide(
                from,
                random.Next(from + 1, Stations.Length),
                kind < 50 ? SeatNames[random.Next(SeatNames.Length)] : null
            );
            var people = ride.Seat is null ? random.Next(1, 3) : 1;
            var unchosenSeating = kind < 62 ? Seating.Now : Seating.Flexible;
            var reply = await api.PostAsync(
                "/v1/bookings",
                Request(run, $"{Stations[ride.From]}{Stations[ride.To]}") with
                {
                    Passengers = [.. Enumerable.Repeat(new Passenger { Seat = ride.Seat }, people)],
                    Seating = ride.Seat is not null ? Seating.Chosen : unchosenSeating,
                    HoldSeconds = kind % 4 == 0 ? 3600 : null,
                }
            );
            reply.Expect(
                SeatingChecker.SeatingExists(SeatNames, [.. ledger.Values, .. Enumerable.Repeat(ride, people)])
                    ? 201
                    : 409
            );
            foreach (var ticket in reply.Status == 201 ? reply.As<Booking>().Tickets : [])
                ledger.Add(ticket.Id, ride with { Seat = ticket.Seat });
            Assert.Empty(SeatingChecker.DoubleBookings(ledger.Values));
        }

        return ledger;
    }

    private async Task<string> SnapshotAsync(string run) =>
        $"{await seats.Api.GetAsync($"/v1/runs/{run}/tickets")} {await seats.Api.GetAsync($"/v1/runs/{run}/load")} {await seats.Api.GetAsync($"/v1/runs/{run}/seats")}";
}
