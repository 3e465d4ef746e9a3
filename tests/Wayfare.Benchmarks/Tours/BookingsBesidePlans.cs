using System.Diagnostics;
using Wayfare.Testing;

namespace Wayfare.Benchmarks.Tours;

/// <summary>
/// The latency of bookings at a steady rate, in turns with the planner idle and with its queue never empty.
/// </summary>
internal static class BookingsBesidePlans
{
    private const int BookingsPerSecond = 200;
    private const int SecondsPerTurn = 6;
    private const int Turns = 3;
    private const int PlanningClients = 4;

    public static async Task MeasureAsync(Api api)
    {
        object[] stops =
        [
            new { station = "A", departure = DateTimeOffset.UtcNow.AddDays(7) },
            new { station = "B", arrival = DateTimeOffset.UtcNow.AddDays(8) },
        ];
        var coaches = Enumerable.Range(1, 12).Select(number => new { number = $"{number}", seats = 1000 });
        (
            await api.PostAsync(
                "/v1/runs",
                new
                {
                    id = "beside-plans",
                    stops,
                    coaches,
                }
            )
        ).Expect(201);

        // Until the booking path has been compiled for good.
        await BookAsync(api);
        await BookAsync(api);
        var idle = new List<double>();
        var saturated = new List<double>();
        var plans = 0;
        var planning = new Stopwatch();
        for (var turn = 0; turn < Turns; turn++)
        {
            idle.AddRange(await BookAsync(api));
            planning.Start();
            var booking = BookAsync(api);
            await Task.WhenAll(
                Enumerable
                    .Range(0, PlanningClients)
                    .Select(async _ =>
                    {
                        while (!booking.IsCompleted)
                            (
                                await api.SendAsync(
                                    HttpMethod.Post,
                                    "/v1/tours",
                                    PlanBenchmark.Request("munich", Interlocked.Increment(ref plans)),
                                    ("Prefer", "wait=60")
                                )
                            ).Expect(202);
                    })
            );
            planning.Stop();
            saturated.AddRange(await booking);
        }

        static string Summary(List<double> times) =>
            $"median {times.Order().ElementAt(times.Count / 2):F1} ms, p99 {times.Order().ElementAt(times.Count * 99 / 100):F1} ms";
        Console.WriteLine(
            $"{idle.Count} bookings at {BookingsPerSecond} a second. Planner idle: {Summary(idle)}. Saturated: {Summary(saturated)}, at {plans / planning.Elapsed.TotalSeconds:F1} plans a second."
        );
    }

    /// <summary>
    /// Requests leave on time whether or not earlier ones were answered, and count from when they were due.
    /// </summary>
    private static async Task<double[]> BookAsync(Api api)
    {
        var request = new
        {
            segments = new[]
            {
                new
                {
                    runId = "beside-plans",
                    from = "A",
                    to = "B",
                },
            },
            passengers = new[] { new { name = "Passenger" } },
        };
        var watch = Stopwatch.StartNew();
        async Task<double> OneAsync(TimeSpan due)
        {
            (await api.PostAsync("/v1/bookings", request)).Expect(201);
            return (watch.Elapsed - due).TotalMilliseconds;
        }

        // A thread's sleep is finer than a timer's.
        return await Task.WhenAll(
            await Task.Factory.StartNew(
                () =>
                    Enumerable
                        .Range(0, BookingsPerSecond * SecondsPerTurn)
                        .Select(number =>
                        {
                            var due = TimeSpan.FromSeconds((double)number / BookingsPerSecond);
                            while (watch.Elapsed < due)
                                Thread.Sleep(1);
                            return OneAsync(due);
                        })
                        .ToList(),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
        );
    }
}
