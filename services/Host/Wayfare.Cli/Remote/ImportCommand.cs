using System.CommandLine;
using Wayfare.Client;
using Wayfare.Contracts;

namespace Wayfare.Cli.Remote;

internal static class ImportCommand
{
    public static Command Create() => new("import", "Load a timetable or a city into a running Wayfare.") { Timetable(), City() };

    private static RemoteCommand Timetable()
    {
        var (id, feed) = (new Argument<string>("id"), new Argument<string>("feed") { Description = "A GTFS zip." });
        var shift = new Option<bool>("--shift") { Description = "Move its calendar by whole weeks so that it covers today." };
        return new RemoteCommand("timetable", "Import a GTFS feed, or a new version of one.", "import timetable db feed.zip --shift") { id, feed, shift }.Does(
            (client, given, stop) => RemoteCommand.WithProgressAsync(
                "Importing the timetable", client.ImportTimetableAsync(given.GetRequiredValue(id), RemoteCommand.ReadFile(given.GetRequiredValue(feed)), given.GetValue(shift), stop)),
            (output, summary) =>
            {
                output.WriteLine($"{summary.Trips} trips and {summary.Stops} stops, from {summary.FirstDate:O} to {summary.LastDate:O}; {summary.SkippedCount} skipped");
                foreach (var trip in summary.Skipped.Take(10))
                    output.WriteLine(Views.Plain($"  {trip.Trip}: {trip.Reason}"));
            });
    }

    private static RemoteCommand City()
    {
        var id = new Argument<string>("id");
        var (zone, country) = (new Option<string>("--time-zone") { Description = "For a new city, such as Europe/Berlin." }, new Option<string>("--country") { Description = "For a new city, such as DE." });
        var (sights, streets) = (new Option<string>("--sights") { Description = "GeoJSON, a table or an OSM extract." }, new Option<string>("--streets") { Description = "An OSM extract." });
        return new RemoteCommand("city", "Create a city, or replace its sights or streets.", "import city aachen --time-zone Europe/Berlin --country DE --sights aachen.osm.pbf --streets aachen.osm.pbf")
        {
            id, zone, country, sights, streets,
        }.Does(
            async (client, given, stop) =>
            {
                var path = $"/v1/cities/{Uri.EscapeDataString(given.GetRequiredValue(id))}";
                var (sightsFile, streetsFile) = (given.GetValue(sights) is { } one ? RemoteCommand.ReadFile(one) : null, given.GetValue(streets) is { } other ? RemoteCommand.ReadFile(other) : null);
                if (await client.ListAsync<City>("/v1/cities", stop).AllAsync(city => city.Id != given.GetValue(id), stop))
                {
                    Hosting.Check.That(given.GetValue(zone) is not null && given.GetValue(country) is not null, "--time-zone and --country", "are needed for a new city.");
                    await client.PutAsync<City>(path, new CitySettings(given.GetRequiredValue(zone), given.GetRequiredValue(country)), stop);
                }

                var import = sightsFile is null ? null : await RemoteCommand.WithProgressAsync("Importing sights", client.PutAsync<SightImport>($"{path}/sights", sightsFile, stop));
                var city = streetsFile is null ? await client.GetAsync<City>(path, stop) : await RemoteCommand.WithProgressAsync("Importing streets", client.PutAsync<City>($"{path}/streets", streetsFile, stop));
                return new { city, unreadableHours = import?.UnreadableHours ?? [] };
            },
            (output, result) =>
            {
                output.WriteLine(Views.Plain($"{result.city.Id} has {result.city.SightCount} sights and {result.city.StreetCount} streets"));
                foreach (var sight in result.unreadableHours)
                    output.WriteLine(Views.Plain($"  The hours of {sight.Name} cannot be read: {sight.Error}"));
            });
    }
}
