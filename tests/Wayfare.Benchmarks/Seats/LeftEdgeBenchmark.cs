using System.CommandLine;
using System.Diagnostics;
using Wayfare.Seats.Engine;

namespace Wayfare.Benchmarks.Seats;

internal static class LeftEdgeBenchmark
{
    private const int Stops = 30;

    public static Command Command
    {
        get
        {
            var command = new Command(
                "left-edge",
                "Bucket left-edge on 1 and 10 million tickets, beside sorting plus a heap."
            );
            command.SetAction(_ => Array.ForEach([1_000_000, 10_000_000], Measure));
            return command;
        }
    }

    private static void Measure(int count)
    {
        var random = new Random(1);
        var tickets = Enumerable
            .Range(0, count)
            .Select(_ => random.Next(Stops - 1))
            .Select(from => new LegRange(from, random.Next(from + 1, Stops)))
            .ToArray();
        var seats = new int[count];
        var peak = BucketLeftEdge.Loads(tickets, Stops).Max();
        var ours = MedianMs(() => BucketLeftEdge.Assign(tickets, Stops, seats), peak);
        var theirs = MedianMs(() => SortAndHeap(tickets, seats), peak);
        Console.WriteLine(
            $"{count, 10} tickets: left-edge {ours:0.0} ms ({ours * 1e6 / count:0.0} ns each), sort and heap {theirs:0} ms, {theirs / ours:0.0} times as long"
        );
    }

    private static double MedianMs(Func<int> assign, int peak) =>
        Enumerable
            .Range(0, 5)
            .Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                return assign() == peak
                    ? clock.Elapsed.TotalMilliseconds
                    : throw new InvalidOperationException("It did not use the peak load.");
            })
            .Order()
            .ElementAt(2);

    private static int SortAndHeap(LegRange[] tickets, int[] seats)
    {
        var order = Enumerable.Range(0, tickets.Length).ToArray();
        Array.Sort(Array.ConvertAll(tickets, ticket => ticket.From), order);
        var taken = new PriorityQueue<int, int>(tickets.Length);
        foreach (var i in order)
        {
            if (taken.TryPeek(out seats[i], out var freeFrom) && freeFrom <= tickets[i].From)
                taken.DequeueEnqueue(seats[i], tickets[i].To);
            else
            {
                seats[i] = taken.Count;
                taken.Enqueue(seats[i], tickets[i].To);
            }
        }

        return taken.Count;
    }
}
