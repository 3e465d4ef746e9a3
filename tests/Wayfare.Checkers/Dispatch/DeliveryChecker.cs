using System.Globalization;

namespace Wayfare.Checkers.Dispatch;

/// <summary>
/// Checks the three solution files of a meal-delivery instance against every rule, from the files alone.
/// </summary>
public sealed class DeliveryChecker
{
    private readonly Dictionary<string, string[]> orders;
    private readonly Dictionary<string, string[]> couriers;
    private readonly Dictionary<string, string[]> restaurants;
    private readonly Dictionary<string, List<Stay>> stays;
    private readonly double[] parameters;
    private readonly List<double> clickToDoor = [];

    public DeliveryChecker(string instanceFolder, string solutionFolder)
    {
        Dictionary<string, string[]> ById(string name) => Rows(instanceFolder, name).ToDictionary(row => row[0]);
        orders = ById("orders.txt");
        couriers = ById("couriers.txt");
        restaurants = ById("restaurants.txt");
        parameters = Array.ConvertAll(Rows(instanceFolder, "instance_parameters.txt")[0], Number);
        stays = Rows(solutionFolder, "solution_info_couriers.txt")
            .GroupBy(move => move[0])
            .ToDictionary(moves => moves.Key, moves => Follow(moves.Key, [.. moves]));

        var listed = Rows(solutionFolder, "solution_info_orders.txt").ToLookup(row => row[0]);
        var assignments = Rows(solutionFolder, "solution_info_assignments.txt");
        assignments.ForEach(assignment => CheckBundle(assignment, listed));
        var carried = assignments.SelectMany(assignment => assignment[3..]).ToList();
        Require(carried.Distinct().Count() == carried.Count, "An order is in two bundles.");
        Require(
            listed.All(order => order.Count() == 1 && carried.Contains(order.Key)),
            "An order is listed twice, or is in no bundle."
        );
        Require(
            stays.Values.Sum(all => all.Count(stay => orders.ContainsKey(stay.Place))) == carried.Count,
            "A courier visits a customer without an order."
        );
    }

    /// <summary>Every broken rule, as a sentence.</summary>
    public List<string> Faults { get; } = [];

    public int Undelivered => orders.Count - clickToDoor.Count;

    public double MeanClickToDoorMinutes => clickToDoor.DefaultIfEmpty().Average();

    private static List<string[]> Rows(string folder, string name) =>
        [
            .. File.ReadLines(Path.Combine(folder, name))
                .Skip(1)
                .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
                .Where(row => row.Length > 0),
        ];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private List<Stay> Follow(string courier, List<string[]> moves)
    {
        string[] RowOf(string place) =>
            place == "0" ? couriers[courier] : restaurants.GetValueOrDefault(place) ?? orders[place];
        List<Stay> all = [new("0", Number(couriers[courier][3]), double.PositiveInfinity)];
        foreach (var move in moves)
        {
            var departure = Number(move[1]);
            var from = RowOf(move[2]);
            var to = RowOf(move[3]);
            Require(move[2] == all[^1].Place, $"{courier} leaves {move[2]} without being there.");
            Require(departure >= all[^1].Arrival, $"{courier} leaves {move[2]} before arriving or before the shift.");
            var east = Number(from[1]) - Number(to[1]);
            var north = Number(from[2]) - Number(to[2]);
            all[^1] = all[^1] with { Departure = departure };
            all.Add(
                new(
                    move[3],
                    departure + Math.Ceiling(Math.Sqrt((east * east) + (north * north)) / parameters[0]),
                    double.PositiveInfinity
                )
            );
        }

        return all;
    }

    private void CheckBundle(string[] assignment, ILookup<string, string[]> listed)
    {
        var assignedAt = Number(assignment[0]);
        var pickupAt = Number(assignment[1]);
        var courier = assignment[2];
        var bundle = assignment[3..];
        var halfPickup = parameters[1] / 2;
        var halfDropoff = parameters[2] / 2;
        var route = stays.GetValueOrDefault(courier) ?? [];
        var first = route.FindIndex(stay => stay.Place == bundle[0]);
        if (
            !Require(
                first > 0 && route.Skip(first).Take(bundle.Length).Select(stay => stay.Place).SequenceEqual(bundle),
                $"{courier} does not deliver the bundle of {bundle[0]} in one go."
            )
        )
            return;

        Require(assignedAt <= pickupAt, $"The bundle of {bundle[0]} changes after its pickup.");
        Require(pickupAt <= Number(couriers[courier][4]), $"{courier} picks up after the shift.");
        Require(
            pickupAt >= route[first - 1].Arrival + halfPickup && route[first - 1].Departure >= pickupAt + halfPickup,
            $"{courier} cuts the pickup of {bundle[0]} short."
        );
        foreach (var (id, door) in bundle.Zip(route.Skip(first)))
        {
            var placedAt = Number(orders[id][3]);
            var readyAt = Number(orders[id][5]);
            var dropoffAt = door.Arrival + halfDropoff;
            Require(orders[id][4] == route[first - 1].Place, $"{id} is not fetched from its restaurant.");
            Require(assignedAt >= placedAt, $"{id} is assigned before it is placed.");
            Require(pickupAt >= readyAt, $"{id} is picked up before it is ready.");
            Require(door.Departure >= dropoffAt + halfDropoff, $"{courier} cuts the drop-off of {id} short.");
            Require(dropoffAt - placedAt <= parameters[4], $"{id} takes longer than the maximum.");
            Require(
                listed[id]
                    .Any(row =>
                        row[5] == courier
                        && row[1..5].Select(Number).SequenceEqual([placedAt, readyAt, pickupAt, dropoffAt])
                    ),
                $"The line of {id} disagrees with its courier's moves."
            );
            clickToDoor.Add(dropoffAt - placedAt);
        }
    }

    private bool Require(bool holds, string otherwise)
    {
        if (!holds)
            Faults.Add(otherwise);
        return holds;
    }

    private sealed record Stay(string Place, double Arrival, double Departure);
}
