using Wayfare.Dispatch.Engine.Simulation;
using Wayfare.Input;
using static System.FormattableString;

namespace Wayfare.Dispatch.Files;

/// <summary>Writes the three solution files of Grubhub's format, and a report per courier.</summary>
internal static class DeliverySolution
{
    public static void Write(string folder, DeliveryLog log, DeliveryReport report)
    {
        Directory.CreateDirectory(folder);
        void Lines(string name, string header, IEnumerable<string> lines) =>
            File.WriteAllText(
                Path.Combine(folder, name),
                string.Concat(lines.Prepend(header).Select(line => line + "\n"))
            );

        Lines(
            "solution_info_assignments.txt",
            "assignment_time pickup_time courier orders",
            log.Trips.Select(trip =>
                Invariant(
                    $"{trip.AssignedMinute} {trip.PickupMinute} {trip.Courier.Id} {string.Join(' ', trip.Dropoffs.Select(dropoff => dropoff.Order.Id))}"
                )
            )
        );
        Lines(
            "solution_info_orders.txt",
            "order placement_time ready_time pickup_time dropoff_time courier",
            log.Trips.SelectMany(
                trip => trip.Dropoffs,
                (trip, dropoff) =>
                    Invariant(
                        $"{dropoff.Order.Id} {dropoff.Order.PlacedMinute} {dropoff.Order.ReadyMinute} {trip.PickupMinute} {dropoff.Minute} {trip.Courier.Id}"
                    )
            )
        );
        Lines(
            "solution_info_couriers.txt",
            "courier departure_time origin destination",
            log.Moves.GroupBy(move => move.Courier)
                .SelectMany(moves => moves)
                .Select(move => Invariant($"{move.Courier.Id} {move.DepartureMinute} {move.From} {move.To}"))
        );

        using var text = new StreamWriter(Path.Combine(folder, "courier_report.csv"));
        var csv = new CsvWriter(text);
        csv.WriteRow(
            "courier",
            "orders",
            "shift_hours",
            "orders_per_hour",
            "road_minutes",
            "mean_click_to_door_minutes",
            "last_dropoff_minute",
            "pay"
        );
        foreach (var courier in report.Couriers)
        {
            var meanWait = courier.MeanClickToDoorMinutes is { } minutes ? Math.Round(minutes, 2) : default(double?);
            csv.WriteRow(
                courier.Courier,
                courier.Orders,
                Math.Round(courier.ShiftHours, 2),
                Math.Round(courier.OrdersPerHour, 2),
                courier.RoadMinutes,
                meanWait,
                courier.LastDropoffMinute,
                Math.Round(courier.Pay, 2)
            );
        }
    }
}
