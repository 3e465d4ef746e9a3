using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Wayfare.Contracts;
using Wayfare.Geo.Streets;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Cities;
using Wayfare.Tours.Exports;
using Wayfare.Tours.Planning;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Travel;

namespace Wayfare.Cli.Tours;

internal static class PlanCommand
{
    private static readonly Argument<string> Request = new("REQUEST.json") { Description = "The body of POST /v1/tours, with timeZone and country in place of city." };
    private static readonly Option<string> Sights = new("--sights") { Description = "GeoJSON, CSV, a workbook or an OSM extract.", Required = true };
    private static readonly Option<string> Streets = new("--streets") { Description = "An OSM extract. Without it, travel is in straight lines." };
    private static readonly Option<string> TravelTimes = new("--travel-times") { Description = "Your own times: a table of from,to,minutes, or a matrix." };
    private static readonly Option<string> Previous = new("--previous") { Description = "The --json output of an earlier run. Its wishes and edits hold, and it changes as little as it can." };
    private static readonly Option<string> Change = new("--change") { Description = "Edits to --previous: the body of POST /v1/tours/{id}/replan." };
    private static readonly Option<string> ReadyAt = new("--ready-at") { Description = "Start no earlier than this instant, as after a train: 2027-03-02T11:20+01:00." };
    private static readonly Option<double?> Seconds = new("--seconds") { Description = "Search this long, in place of the standard effort." };
    private static readonly Dictionary<TourExport, Option<string>> Exports =
        TourExport.All.ToDictionary(export => export, export => new Option<string>($"--{export.Name}") { Description = $"Also save the tour in this .{export.Name} file." });

    public static Command Create()
    {
        var command = new Command("plan", "Plan a tour with no servers.\nExample: wayfare tours plan infra/sample/munich-tour.json --sights infra/sample/munich-sights.csv --html tour.html")
        {
            Request, Sights, Streets, TravelTimes, Previous, Change, ReadyAt, Seconds,
        };
        foreach (var option in Exports.Values)
            command.Add(option);
        command.SetAction((arguments, cancellation) => Task.Run(() => Run(arguments, cancellation), cancellation));
        return command;
    }

    private static void Run(ParseResult arguments, CancellationToken cancellation)
    {
        var seconds = arguments.GetValue(Seconds);
        Check.Range(seconds, Seconds.Name, 0.001, 86_400);
        var requestPath = arguments.GetRequiredValue(Request);
        var (wishes, settings) = (ReadJson<TourWishes>(requestPath), CitySettingsCheck.Normalise(ReadJson<CitySettings>(requestPath)));
        var city = LoadCity(arguments, settings);
        var tour = arguments.GetValue(Previous) is { } previous ? ReadJson<Tour>(previous) : new Tour { Id = RoutedId.New("", DateTimeOffset.UtcNow), City = settings.Name ?? "" };
        var request = new PlanRequest((tour.Wishes ?? wishes) with { TravelTimes = wishes.TravelTimes }, ReadyAtOf(arguments) ?? tour.ReadyAt, tour.Here);
        WishCheck.Run(request.Wishes, city, followsBooking: request.ReadyAt is not null);
        Check.That(tour.Here is null or { At: not null, Visited: not null }, Previous.Name, "is not the output of an earlier run.");
        if (arguments.GetValue(Change) is { } change)
        {
            Check.That(tour.Wishes is not null, Change.Name, "needs --previous, with the --json output of an earlier run.");
            request = WishEdits.Apply(request, ReadJson<TourChange>(change), tour.Days, city, DateTimeOffset.UtcNow);
        }

        var ends = request.Wishes.Days.SelectMany(day => new[] { day.FromId, day.ToId }).ToHashSet();
        foreach (var id in city.TravelTimes.Keys.SelectMany(pair => new[] { pair.From, pair.To }).Distinct().Where(id => city.Find(id) is null && !ends.Contains(id)).Take(5))
            Console.Error.WriteLine($"The travel times of {Quoted.Text(id)} are not used: it is neither a sight nor a day's fromId or toId.");
        var effort = seconds is null ? PlanEffort.Standard : new PlanEffort(TimeSpan.FromSeconds(seconds.Value));
        tour = TourPlanner.Plan(tour with { Version = tour.Version + 1 }, city, request, new EarlierPlan(tour.Days, CityIsUnchanged: true), effort, cancellation);
        foreach (var (export, option) in Exports)
        {
            if (arguments.GetValue(option) is { } path)
                File.WriteAllBytes(path, export.Write(tour, city, DateTimeOffset.UtcNow));
        }

        Output.Print(arguments, tour, output => TourText.Write(tour, output));
    }

    private static DateTimeOffset? ReadyAtOf(ParseResult arguments) => arguments.GetValue(ReadyAt) is not { } text ? null
        : DateTimeOffset.TryParseExact(text.Replace("Z", "+00:00", StringComparison.Ordinal), ["yyyy-MM-ddTHH:mmzzz", "yyyy-MM-ddTHH:mm:sszzz"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var instant)
            && instant.Year is >= 1970 and < 2200 ? instant
        : throw new BadInputException(ReadyAt.Name, "must be an instant with its offset, such as 2027-03-02T11:20+01:00.");

    /// <summary>Decoded as leniently as any file, and then read as strictly as over HTTP.</summary>
    private static T ReadJson<T>(string path)
    {
        var file = InputFile.At(path);
        using var document = JsonInput.Parse(file);
        try
        {
            return RequestJson.Read<T>(JsonSerializer.SerializeToUtf8Bytes(document.RootElement), file.Name);
        }
        catch (BadInputException error) when (!error.Place.StartsWith(file.Name, StringComparison.Ordinal))
        {
            throw new BadInputException($"{file.Name}, {error.Place}", error.Cause);
        }
    }

    private static CityModel LoadCity(ParseResult arguments, CitySettings settings)
    {
        var (sightsPath, streetsPath) = (arguments.GetRequiredValue(Sights), arguments.GetValue(Streets));
        var extract = streetsPath is null ? null : SightFile.ReadExtract(Path.GetFileName(streetsPath), ReadBytes(streetsPath));
        var streets = extract is null ? StreetMap.Empty : StreetMap.From(extract);
        Check.That(extract is null || streets.StreetCount > 0, streetsPath ?? "", "The extract holds no streets.");
        var sights = SightFile.Read(Path.GetFileName(sightsPath), ReadBytes(sightsPath), sightsPath == streetsPath ? extract : null);
        if (sights.Summary is { Merged: > 0 } or { Dropped: > 0 })
            Console.Error.WriteLine($"{sights.Summary.Sights} sights, after merging {sights.Summary.Merged} duplicates and dropping {sights.Summary.Dropped} entries without a name or a position.");
        foreach (var unreadable in sights.Summary.UnreadableHours)
            Console.Error.WriteLine($"{unreadable.Name} is not planned, because its hours {Quoted.Text(unreadable.Value)} cannot be read. {unreadable.Error}");
        var times = arguments.GetValue(TravelTimes) is { } timesPath ? TravelTimeFile.Read(Path.GetFileName(timesPath), ReadBytes(timesPath)) : [];
        return new CityModel(settings, sights.Sights, streets, times);
    }

    private static byte[] ReadBytes(string path)
    {
        Check.That(File.Exists(path), path, "There is no such file.");
        using var file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int read; (read = file.Read(buffer)) > 0; bytes.Write(buffer, 0, read))
            Check.That(bytes.Length + read <= RequestBody.MaxFileBytes, path, "The file is larger than the limit of 128 MiB.");
        return bytes.ToArray();
    }
}
