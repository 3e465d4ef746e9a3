using System.CommandLine;
using System.Globalization;
using Wayfare.Cli.CommandLine;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Engine.Hours;

namespace Wayfare.Cli.Tours;

internal static class HoursCommand
{
    private const int MaxDays = 3_660;

    private static readonly Argument<string> Value = new("VALUE")
    {
        Description = "A value of OpenStreetMap's opening_hours tag.",
    };
    private static readonly Option<string> From = new("--from")
    {
        Description = "The first date, such as 2027-03-01.",
        Required = true,
    };
    private static readonly Option<string> To = new("--to")
    {
        Description = "The date after the last.",
        Required = true,
    };
    private static readonly Option<string> Country = new("--country")
    {
        Description = "Whose public holidays apply, such as DE or DE-BY.",
    };
    private static readonly Option<double?> Lat = new("--lat")
    {
        Description = "With --lon and --time-zone, gives the real sunrise and sunset.",
    };
    private static readonly Option<double?> Lon = new("--lon");
    private static readonly Option<string> Zone = new("--time-zone") { Description = "Such as Europe/Berlin." };

    public static Command Create()
    {
        var command = new Command(
            "hours",
            "Show when a place is open.\nExample: wayfare tours hours \"Tu-Su 10:00-18:00; PH off\" --from 2027-03-22 --to 2027-03-30 --country DE"
        )
        {
            Value,
            From,
            To,
            Country,
            Lat,
            Lon,
            Zone,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        var text = arguments.GetRequiredValue(Value);
        if (!OpeningHours.TryParse(text, out var hours, out var error))
            throw new BadInputException(Quoted.Text(text), $"These opening hours cannot be read. {error}");
        var from = Date(arguments, From);
        var to = Date(arguments, To);
        Check.That(
            to >= from && to.DayNumber - from.DayNumber <= MaxDays,
            To.Name,
            "must not be before --from, or more than ten years after it."
        );
        var context = ContextOf(arguments);
        var spans = hours.Between(from, to, context);
        var result = new
        {
            Open = spans.Select(Pair),
            Uncertain = spans.Where(span => !span.IsCertain).Select(Pair),
            hours.Comments,
            hours.LastAdmissionMinutes,
            Warnings = hours.Warnings(context),
        };
        Output.Print(arguments, result, output =>
        {
            foreach (var span in spans)
            {
                var end = EndOf(span);
                output.WriteLine(
                    $"{span.From:ddd yyyy-MM-dd  HH:mm} to {end}{(span.IsCertain ? "" : "  (uncertain)")}"
                );
            }

            foreach (
                var line in result
                    .Comments.Select(comment => $"Comment: {Quoted.Text(comment)}")
                    .Concat(result.Warnings)
                    .Concat(
                        hours.LastAdmissionMinutes > 0
                            ? [$"The last admission is {hours.LastAdmissionMinutes} minutes before closing."]
                            : []
                    )
                    .Concat(spans.Count == 0 ? ["Not open on these dates."] : [])
            )
                output.WriteLine(line);
        });
    }

    private static string[] Pair(OpenSpan span) => [$"{span.From:yyyy-MM-ddTHH:mm}", $"{span.To:yyyy-MM-ddTHH:mm}"];

    private static DateOnly Date(ParseResult arguments, Option<string> option) =>
        DateOnly.TryParseExact(
            arguments.GetRequiredValue(option),
            "yyyy-M-d",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        ) && date.Year is >= OpeningHours.MinYear and <= OpeningHours.MaxYear
            ? date
            : throw new BadInputException(option.Name, "must be a date such as 2027-03-01, in the years 1900 to 2999.");

    private static HoursContext ContextOf(ParseResult arguments)
    {
        var holidays = arguments.GetValue(Country) is { } country
            ? PublicHolidays.Of(CitySettingsValidator.Country(country, Country.Name))
            : null;
        var lat = arguments.GetValue(Lat);
        var lon = arguments.GetValue(Lon);
        var zone = arguments.GetValue(Zone);
        if (lat is null && lon is null && zone is null)
            return new HoursContext(holidays);
        Check.That(
            lat is not null && lon is not null && zone is not null,
            "--lat, --lon and --time-zone",
            "go together."
        );
        Check.Range(lat, Lat.Name, -90, 90);
        Check.Range(lon, Lon.Name, -180, 180);
        return new HoursContext(
            holidays,
            (lat.Value, lon.Value),
            new CityClock(CitySettingsValidator.Zone(zone, Zone.Name)).OffsetAtNoon
        );
    }

    private static string EndOf(OpenSpan span)
    {
        if (span.To.Date == span.From.Date)
            return $"{span.To:HH:mm}";

        return span.To == span.From.Date.AddDays(1) ? "24:00" : $"{span.To:ddd yyyy-MM-dd HH:mm}";
    }
}
