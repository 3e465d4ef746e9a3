using Wayfare.Contracts;
using Wayfare.EndToEnd.Tests.ApiDocuments;
using Wayfare.Testing;

namespace Wayfare.EndToEnd.Tests;

[Collection(nameof(WholeSystem))]
public sealed class AccessTests(WholeSystem system)
{
    /// <summary>Stated here a second time, so that opening a route by mistake fails a test.</summary>
    private static readonly string[] SellersMayWrite = ["bookings", "quotes", "tickets", "orders", "tours"];

    [Fact]
    public async Task Every_route_needs_a_key_and_admits_only_its_roles()
    {
        var callers = new Dictionary<string, Api>
        {
            ["operator"] = system.Api,
            ["seller"] = await system.Api.NewKeyAsync("seller"),
            ["driver"] = await system.Api.NewKeyAsync("driver", "1", "1"),
        };
        var routes = await Route.AllAsync(system.Api);
        Assert.True(routes.Count > 60);
        foreach (var route in routes)
        {
            var path = route.Fill(_ => "1");
            (await system.Api.WithKey(null).SendAsync(route.Method, path)).Expect(401, "unauthorized");
            (await system.Api.WithKey("wrong").SendAsync(route.Method, path)).Expect(401, "unauthorized");
            foreach (var (role, caller) in callers)
                Assert.True(
                    (await caller.SendAsync(route.Method, path)).Status == 403 != route.Roles.Contains(role),
                    $"{route} as {role}"
                );
            var resource = route.Path.Split('/')[2];
            Assert.False(
                route.Roles.Contains("seller")
                    && (
                        resource is "keys" or "messages" or "status" or "vouchers"
                        || (route.Method != HttpMethod.Get && !SellersMayWrite.Contains(resource))
                    ),
                $"{route}"
            );
            Assert.False(
                route.Roles.Contains("driver") && resource is not ("orders" or "fleets" or "events"),
                $"{route}"
            );
        }
    }

    [Fact]
    public async Task No_route_shows_or_changes_what_another_seller_owns()
    {
        var owner = await system.Api.NewKeyAsync("seller");
        var stranger = await system.Api.NewKeyAsync("seller");
        var trip = await Trip.BookAsync(owner);
        await trip.FollowsAsync(owner, trip.Booking.Arrival);
        var ids = new Dictionary<string, string>
        {
            ["bookings"] = trip.Booking.Id,
            ["tickets"] = trip.Booking.Tickets[0].Id,
            ["orders"] = trip.OrderId,
            ["tours"] = trip.TourId,
        };
        var body = new
        {
            trip.Booking.Segments,
            pickupAt = DateTimeOffset.UtcNow.AddDays(1),
            fresh = true,
        };
        foreach (
            var route in (await Route.AllAsync(system.Api)).Where(route => ids.ContainsKey(route.Path.Split('/')[2]))
        )
        {
            var reply = await stranger.SendAsync(
                route.Method,
                route.Fill(name => name == "id" ? ids[route.Path.Split('/')[2]] : "1") + "?format=gpx",
                route.Method == HttpMethod.Get ? null : body
            );
            Assert.True(
                route.Path.Contains("{id}", StringComparison.Ordinal)
                    ? reply.Status is 403 or 404
                    : !ids.Values.Any(reply.Body.Contains),
                $"{route}: {reply}"
            );
        }

        Assert.Empty(
            (await stranger.GetAsync($"/v1/events/history?bookingId={trip.Booking.Id}"))
                .As<Page<PublishedEvent>>()
                .Items
        );
        var (order, tour) = await Trip.LinkAsync(
            stranger,
            trip.Booking.Id,
            DateOnly.FromDateTime(trip.Booking.Arrival.DateTime)
        );
        system.App.Clock.Advance(TimeSpan.FromMinutes(11));
        await stranger.GetUntilAsync($"/v1/orders/{order}", reply =>
            reply.As<Order>()
                is { Status: OrderStatus.Cancelled or OrderStatus.Unserved, PickupAt: null, Reason: not null }
        );
        await stranger.GetUntilAsync($"/v1/tours/{tour}", reply =>
            reply.As<Tour>() is { Status: TourStatus.Cancelled, Reason: not null }
        );
        await trip.FollowsAsync(owner, trip.Booking.Arrival);
    }

    [Fact]
    public async Task A_rotated_key_keeps_what_it_owns_and_a_revoked_one_stops_at_every_copy_within_10_seconds()
    {
        var made = (await system.Api.PostAsync("/v1/keys", new CreateKey(KeyRole.Seller, "agency"), "make agency"))
            .Expect(201)
            .As<ApiKey>();
        Assert.Equal(
            made,
            (
                await system.Api.PostAsync("/v1/keys", new CreateKey(KeyRole.Seller, "agency"), "make agency")
            ).As<ApiKey>()
        );
        Assert.Equal(
            0,
            await system.App.Installation.CountAsync(
                "keys",
                $"inbox, keys WHERE position('{made.Key}'::bytea IN body) > 0 OR hash = '{made.Key}'"
            )
        );
        Assert.Contains(
            made with
            {
                Key = null,
            },
            (await system.Api.GetAsync("/v1/keys?limit=1000")).As<Page<ApiKey>>().Items
        );

        var trip = await Trip.BookAsync(system.Api.WithKey(made.Key));
        var rotated = (await system.Api.PostAsync($"/v1/keys/{made.Id}/rotate")).As<ApiKey>();
        (await system.Api.WithKey(made.Key).GetAsync(trip.Paths[0])).Expect(401);
        await using var copy = await system.App.StartCopyAsync();
        (await copy.Operator.WithKey(rotated.Key).GetAsync(trip.Paths[0])).Expect(200);
        (await system.Api.PostAsync($"/v1/keys/{made.Id}/revoke")).Expect(200);
        system.App.Clock.Advance(TimeSpan.FromSeconds(10));
        (await copy.Operator.WithKey(rotated.Key).GetAsync(trip.Paths[0])).Expect(401);
    }
}
