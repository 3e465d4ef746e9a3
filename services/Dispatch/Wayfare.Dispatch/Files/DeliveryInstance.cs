using Wayfare.Dispatch.Engine.Simulation;
using Wayfare.Input;

namespace Wayfare.Dispatch.Files;

/// <summary>Reads a day of meal deliveries from the four tables of Grubhub's instance format.</summary>
internal static class DeliveryInstance
{
    public const int MaxOrders = 50_000;
    public const int MaxCouriers = 10_000;
    public const int LastMinute = 7 * 24 * 60;

    private const double FarthestMeters = 10_000_000;

    private static readonly Column X = Column.Required("x");
    private static readonly Column Y = Column.Required("y");
    private static readonly Column RestaurantId = Column.Required("restaurant", "restaurant_id");

    public static DeliveryDay Read(string folder)
    {
        if (!Directory.Exists(folder))
            throw new BadInputException(
                folder,
                "There is no such folder. An instance is a folder with orders.txt, couriers.txt, restaurants.txt and instance_parameters.txt."
            );
        return Read(name =>
            InputFile.At(
                Directory
                    .EnumerateFiles(folder)
                    .Order(StringComparer.Ordinal)
                    .Where(path => Column.Key(Path.GetFileNameWithoutExtension(path)) == Column.Key(name))
                    .OrderBy(path => !path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase))
                    .FirstOrDefault()
                    ?? Path.Combine(folder, name + ".txt")
            )
        );
    }

    /// <param name="fileNamed">Given a table's name without its extension, its file.</param>
    public static DeliveryDay Read(Func<string, InputFile> fileNamed) =>
        WithParameters(
            fileNamed("instance_parameters"),
            Orders(fileNamed("orders"), Restaurants(fileNamed("restaurants"))),
            Couriers(fileNamed("couriers"))
        );

    private static Dictionary<string, Restaurant> Restaurants(InputFile file)
    {
        using var table = Table.Open(file, new TableOptions { MaxRows = MaxOrders }, RestaurantId, X, Y);
        var restaurants = new Dictionary<string, Restaurant>();
        var ids = new HashSet<string>();
        while (table.Read())
            restaurants.Add(NewId(table, RestaurantId, ids), new(table.Text(RestaurantId), Place(table)));
        return restaurants;
    }

    private static List<MealOrder> Orders(InputFile file, Dictionary<string, Restaurant> restaurants)
    {
        var id = Column.Required("order", "order_id");
        var placed = Column.Required("placement_time");
        var ready = Column.Required("ready_time");
        var priority = Column.Optional("priority");
        using var table = Table.Open(
            file,
            new TableOptions { MaxRows = MaxOrders },
            id,
            X,
            Y,
            placed,
            RestaurantId,
            ready,
            priority
        );
        var orders = new List<MealOrder>();
        var ids = new HashSet<string>();
        while (table.Read())
        {
            var restaurant = restaurants.GetValueOrDefault(table.Text(RestaurantId))
                ?? throw table.Error(RestaurantId, "is not among the restaurants.");
            var isPriority = table.TextOrNull(priority)?.ToUpperInvariant() switch
            {
                null or "0" or "FALSE" or "NO" => false,
                "1" or "TRUE" or "YES" => true,
                _ => throw table.Error(priority, "is neither 1 nor 0."),
            };
            orders.Add(
                new(
                    NewId(table, id, ids),
                    Place(table),
                    restaurant,
                    table.WholeNumber(placed, 0, LastMinute),
                    table.WholeNumber(ready, 0, LastMinute),
                    isPriority
                )
            );
        }

        return orders;
    }

    private static List<CourierShift> Couriers(InputFile file)
    {
        var id = Column.Required("courier", "courier_id");
        var on = Column.Required("on_time");
        var off = Column.Required("off_time");
        using var table = Table.Open(file, new TableOptions { MaxRows = MaxCouriers }, id, X, Y, on, off);
        var couriers = new List<CourierShift>();
        var ids = new HashSet<string>();
        while (table.Read())
        {
            var onMinute = table.WholeNumber(on, 0, LastMinute);
            couriers.Add(
                new(NewId(table, id, ids), Place(table), onMinute, table.WholeNumber(off, onMinute, LastMinute))
            );
        }

        return couriers;
    }

    private static DeliveryDay WithParameters(InputFile file, List<MealOrder> orders, List<CourierShift> couriers)
    {
        var speed = Column.Required("meters_per_minute");
        var pickup = Column.Required("pickup service minutes");
        var dropoff = Column.Required("dropoff service minutes");
        var target = Column.Required("target click-to-door");
        var most = Column.Required("maximum click-to-door");
        var perOrder = Column.Optional("pay per order");
        var perHour = Column.Optional("guaranteed pay per hour");
        using var table = Table.Open(file, speed, pickup, dropoff, target, most, perOrder, perHour);
        if (!table.Read())
            throw new BadInputException(file.Name, "The file has no row of values below its header.");

        var metersPerMinute = table.Number(speed);
        if (metersPerMinute is not (>= 1 and <= 100_000))
            throw table.Error(speed, "is not between 1 and 100000.");

        return new(orders, couriers, metersPerMinute)
        {
            PickupServiceMinutes = table.WholeNumber(pickup, 0, 120),
            DropoffServiceMinutes = table.WholeNumber(dropoff, 0, 120),
            TargetClickToDoorMinutes = table.WholeNumber(target, 0, 1_440),
            MaxClickToDoorMinutes = table.WholeNumber(most, 1, 1_440),
            PayPerOrder = table.IsEmpty(perOrder) ? 0 : Pay(table, perOrder),
            GuaranteedPayPerHour = table.IsEmpty(perHour) ? 0 : Pay(table, perHour),
        };
    }

    // Solution files are separated by spaces, so an id cannot hold one.
    private static string NewId(Table table, Column column, HashSet<string> seen)
    {
        var id = table.Text(column);
        if (id.Any(char.IsWhiteSpace) || id[0] is '=' or '+' or '-' or '@')
            throw table.Error(column, "cannot be an id, which has no spaces and does not start with =, +, - or @.");
        return seen.Add(id) ? id : throw table.Error(column, "is used twice.");
    }

    private static PlanePoint Place(Table table) => new(Meters(table, X), Meters(table, Y));

    private static double Meters(Table table, Column column)
    {
        var meters = table.LargeNumber(column);
        return Math.Abs(meters) <= FarthestMeters
            ? meters
            : throw table.Error(column, "is more than 10,000 km from the origin.");
    }

    private static double Pay(Table table, Column pay)
    {
        var amount = table.Number(pay);
        return amount is >= 0 and <= 1e9 ? amount : throw table.Error(pay, "is not between 0 and 10⁹.");
    }
}
