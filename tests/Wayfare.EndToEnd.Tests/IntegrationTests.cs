using System.Collections.Concurrent;
using System.Diagnostics;
using MassTransit;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Testing;

namespace Wayfare.EndToEnd.Tests;

[Collection(nameof(WholeSystem))]
public sealed class IntegrationTests(WholeSystem system)
{
    private readonly Installation installation = system.App.Installation;

    [Fact]
    public async Task The_Node_example_books_a_seat_and_follows_its_events()
    {
        var variables = new Dictionary<string, string?>
        {
            ["AMQP_URL"] = installation.Servers.Amqp,
            ["WAYFARE_NAMESPACE"] = installation.Settings.Namespace,
        };
        await using var node = new WayfareProcess(
            "node",
            [
                "examples/node/book-and-follow.js",
                (await Trip.BookAsync(system.Api)).Booking.Segments[0].RunId,
                "FRA",
                "MUC",
            ],
            variables
        );
        Assert.True(await node.ExitAsync() == 0, node.Errors);
        Assert.Matches(@"^Booked seat \d-\d+ .*\nCancelled \(version 2\)", node.Output);
    }

    [Fact]
    public async Task A_plain_MassTransit_program_sends_commands_and_reads_the_events_with_its_reference()
    {
        var trip = await Trip.BookAsync(system.Api);
        var heard = new ConcurrentDictionary<string, Guid?>();
        var correlation = Guid.NewGuid();
        Task Hear(string subject, ConsumeContext context)
        {
            heard[subject] = context.CorrelationId;
            return Task.CompletedTask;
        }

        var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(new Uri(installation.Servers.Amqp));
            rabbit.MessageTopology.SetEntityNameFormatter(new ExchangeNames(installation.Settings.Namespace));
            rabbit.ReceiveEndpoint(new TemporaryEndpointDefinition(), endpoint =>
            {
                endpoint.Handler<BookingConfirmed>(context => Hear($"booking {context.Message.Reference}", context));
                endpoint.Handler<OrderPlaced>(context => Hear($"order {context.Message.Reference}", context));
                endpoint.Handler<TourPlanned>(context => Hear($"tour {context.Message.Reference}", context));
            });
        });
        var correlate = Pipe.Execute<PublishContext>(context => context.CorrelationId = correlation);
        await bus.StartAsync();
        try
        {
            await bus.Publish(
                new BookSeats([new Segment(trip.Booking.Segments[0].RunId, "FRA", "MUC")], [new Passenger()])
                {
                    Seating = Seating.Flexible,
                    Reference = "mt",
                },
                correlate
            );
            await bus.Publish(
                new PlaceOrder("munich", Trip.Station, Trip.Hotel)
                {
                    PickupAt = trip.Booking.Arrival,
                    Reference = "mt",
                },
                correlate
            );
            await bus.Publish(
                new PlanTour
                {
                    City = "munich",
                    Days =
                    [
                        new DayWish(DateOnly.FromDateTime(trip.Booking.Arrival.Date), "12:00", Trip.Hotel, "09:00"),
                    ],
                    Pace = Pace.Relaxed,
                    Reference = "mt",
                },
                correlate
            );
            await Eventually.TrueAsync(
                () =>
                    Task.FromResult(
                        heard.Count(news =>
                            news.Key.EndsWith(" mt", StringComparison.Ordinal) && news.Value == correlation
                        ) == 3
                    ),
                () => string.Join(", ", heard)
            );
        }
        finally
        {
            await bus.StopAsync();
        }
    }

    [Fact]
    public async Task The_event_stream_resumes_without_a_gap_and_shows_a_seller_only_its_own()
    {
        var seller = await system.Api.NewKeyAsync("seller");
        await Trip.BookAsync(system.Api);
        var trip = await Trip.BookAsync(seller);
        await trip.FollowsAsync(seller, trip.Booking.Arrival);
        (await seller.PostAsync($"{trip.Paths[0]}/cancel")).Expect(200);
        await trip.IsCancelledAsync(seller);
        var history = (await seller.GetAsync($"/v1/events/history?bookingId={trip.Booking.Id}"))
            .As<Page<PublishedEvent>>()
            .Items;
        Assert.Equal("booking-confirmed", history[0].Name);

        using var client = WholeSystem.ClientOf(seller);
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        ValueTask<List<PublishedEvent>> ReadAsync(string? after, int count) =>
            client
                .FollowEventsAsync(after, cancellation: deadline.Token)
                .Where(seen => seen.Name != "run-delayed")
                .Take(count)
                .ToListAsync();
        var first = await ReadAsync("0", 3);
        Assert.Equal(
            history.Select(seen => seen.MessageId).Order(),
            first.Concat(await ReadAsync(first[^1].Cursor, history.Count - 3)).Select(seen => seen.MessageId).Order()
        );
    }

    [Fact]
    public async Task One_trace_follows_a_delay_through_all_three_services()
    {
        var trace = ActivityTraceId.CreateRandom();
        var spans = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        var trip = await Trip.BookAsync(system.Api, daysAhead: 9);
        await trip.FollowsAsync(system.Api, trip.Booking.Arrival);
        (
            await trip.DelayAsync(system.Api, 30, ("traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01"))
        ).Expect(200);
        IEnumerable<string> Names() => spans.Where(span => span.TraceId == trace).Select(span => span.DisplayName);
        await Eventually.TrueAsync(
            () =>
                Task.FromResult(
                    Names().Contains("dispatch booking-retimed") && Names().Contains("tours order-scheduled")
                ),
            () => string.Join(", ", Names())
        );
    }

    private sealed class ExchangeNames(string prefix) : IEntityNameFormatter
    {
        public string FormatEntityName<T>() =>
            $"{prefix}.{KebabCaseEndpointNameFormatter.Instance.SanitizeName(typeof(T).Name)}";
    }
}
