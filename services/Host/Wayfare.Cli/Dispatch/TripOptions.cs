using System.CommandLine;
using Wayfare.Cli.CommandLine;
using Wayfare.Dispatch.Files;
using Wayfare.Input;

namespace Wayfare.Cli.Dispatch;

/// <summary>The arguments that name a trip file and a fleet, shared by replay and simulate.</summary>
internal static class TripOptions
{
    private static readonly Option<string> Zones = new("--zones")
    {
        Description = "A table of LocationID, lat, lon, for trips that give zones in place of coordinates.",
    };
    private static readonly Option<string> Columns = new("--columns")
    {
        Description = "The file's own names for columns that are not recognised, as pickup_time=Start,pickup_lat=Y1.",
    };

    private static readonly Option<bool> DayFirst = new("--day-first")
    {
        Description = "Read 01/02/2015 as 1 February, where no row settles it.",
    };
    private static readonly Option<bool> MonthFirst = new("--month-first")
    {
        Description = "Read 01/02/2015 as 2 January, where no row settles it.",
    };

    public static Argument<string> Trips { get; } =
        new("trips")
        {
            Description =
                "A table (CSV, Excel or Parquet) with pickup_time, pickup_lat, pickup_lon, dropoff_lat, dropoff_lon, or the names that cities use.",
        };

    public static Option<int?> Taxis { get; } =
        OptionRules.Between(
            "--taxis",
            1,
            TripFile.MaxTaxis,
            "The size of the fleet. Taxi i starts at trip i's pickup.",
            isRequired: true
        );

    public static Option<int?> First { get; } =
        OptionRules.Between("--first", 1, int.MaxValue, "Use only this many trips, the earliest.");

    public static Command NewCommand(string name, string description) =>
        new(name, description) { Trips, Taxis, First, Columns, Zones, DayFirst, MonthFirst };

    public static TripFile Read(ParseResult arguments)
    {
        var order = OptionRules.DateOrderOf(arguments.GetValue(DayFirst), arguments.GetValue(MonthFirst));
        var file = TripFile.Read(
            InputFile.At(arguments.GetRequiredValue(Trips)),
            arguments.GetValue(Zones) is { } zones ? InputFile.At(zones) : null,
            order,
            new TripColumns(arguments.GetValue(Columns))
        );
        if (file.Skipped > 0)
            Console.Error.WriteLine(
                $"Skipped {file.Skipped} {(file.Skipped == 1 ? "row" : "rows")} with a missing time, or missing or impossible coordinates."
            );
        return file with { Trips = [.. file.Trips.Take(arguments.GetValue(First) ?? int.MaxValue)] };
    }
}
