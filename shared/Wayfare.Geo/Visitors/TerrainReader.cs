using System.Globalization;
using System.Xml;
using OsmSharp;
using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Visitors;

/// <summary>Finds ferries, barriers, water, parks and street names in an extract.</summary>
internal static class TerrainReader
{
    private const double ToleranceMeters = 2;

    /// <summary>For a ferry that states no duration. It includes the time at piers.</summary>
    private const double FerryMetersPerSecond = 10 / 3.6;

    public static IEnumerable<TerrainFeature> Read(OsmExtract extract) =>
        Barriers(extract)
            .Concat(Ways(extract))
            .Concat(Ferries(extract))
            .Concat(Piers(extract))
            .Concat(extract.Landscape.SelectMany(area => Scenery(extract, area.Members, area.Tags)));

    private static IEnumerable<TerrainFeature> Barriers(OsmExtract extract) =>
        extract
            .Barriers.Where(barrier => extract.TryGetNode(barrier.Node, out _))
            .Select(barrier => new TerrainFeature(TerrainKind.Barrier, "", [new[] { extract.PointOf(barrier.Node) }])
            {
                Access = PassageRules.AtBarrier(barrier.Tags),
            })
            .Where(barrier => barrier.Access != PassageRules.Everyone);

    private static IEnumerable<TerrainFeature> Ways(OsmExtract extract)
    {
        foreach (var (nodes, tags) in extract.Highways)
        {
            var lines = extract.PresentRuns(nodes).Select(run => Array.ConvertAll(run, extract.PointOf)).ToList();
            var access = PassageRules.OnWay(tags);
            if (access != PassageRules.Everyone)
                yield return new TerrainFeature(TerrainKind.ClosedWay, "", lines) { Access = access };
            if (tags.TryGetValue("name", out var name) && !tags.ContainsKey("tunnel") && !tags.ContainsKey("area"))
                yield return new TerrainFeature(TerrainKind.StreetName, name, Simplified(lines));
        }
    }

    private static IEnumerable<TerrainFeature> Piers(OsmExtract extract) =>
        extract
            .Landscape.Where(pier =>
                pier.Tags.GetValueOrDefault("man_made") == "pier" && !pier.Tags.ContainsKey("highway")
            )
            .Select(pier => new TerrainFeature(TerrainKind.Pier, "", extract.LinesOf(pier.Members))
            {
                Access = PassageRules.OnFerry(pier.Tags),
            });

    /// <summary>
    /// A ferry's way speaks for itself. Its relation does if the way is bare, or only the relation has a duration.
    /// </summary>
    private static IEnumerable<TerrainFeature> Ferries(OsmExtract extract)
    {
        var taken = new HashSet<long>();
        var routes = extract
            .Landscape.Where(route => route.Tags.GetValueOrDefault("route") == "ferry")
            .OrderBy(route => !route.Tags.ContainsKey("duration"))
            .ThenBy(route => route.Tags.ContainsKey("type"));
        foreach (var (members, tags) in routes)
        {
            var ways = members.Where(member => member is { Type: OsmGeoType.Way, Role: "" or "forward" or "backward" });
            var wholeMeters = extract.LinesOf(ways).Sum(VisitorNetwork.MetersOf);
            var statedSeconds = SecondsOf(tags.GetValueOrDefault("duration", ""));
            var speed = wholeMeters / statedSeconds ?? FerryMetersPerSecond;
            var name = tags.GetValueOrDefault("name") ?? tags.GetValueOrDefault("ref") ?? "";

            // A boat that runs seldom is waited for longer than the usual boarding allows.
            var meanWaitSeconds = SecondsOf(tags.GetValueOrDefault("interval", "")) / 2 ?? 0;
            var extraSeconds = Math.Max(0, meanWaitSeconds - VisitorNetwork.FerryWaitSeconds);
            foreach (var line in extract.LinesOf([.. ways.Where(way => taken.Add(way.Id))]))
            {
                // The duration of a clipped route is for more than the extract holds, which errs on the slow side.
                yield return new TerrainFeature(TerrainKind.Ferry, name, [line])
                {
                    Access = PassageRules.OnFerry(tags),
                    Seconds = (int)Math.Ceiling((VisitorNetwork.MetersOf(line) / Math.Max(0.1, speed)) + extraSeconds),
                };
            }
        }
    }

    /// <summary>Reads minutes, <c>hh:mm</c>, <c>hh:mm:ss</c> and ISO 8601.</summary>
    private static double? SecondsOf(string duration)
    {
        double seconds = 0;
        if (duration.StartsWith("PT", StringComparison.Ordinal))
        {
            try
            {
                seconds = XmlConvert.ToTimeSpan(duration).TotalSeconds;
            }
            catch (Exception error) when (error is FormatException or OverflowException)
            {
                return null;
            }
        }
        else if (int.TryParse(duration, CultureInfo.InvariantCulture, out var minutes))
        {
            seconds = 60.0 * minutes;
        }
        else if (TimeSpan.TryParse(duration, CultureInfo.InvariantCulture, out var span))
        {
            seconds = span.TotalSeconds;
        }
        return seconds > 0 ? seconds : null;
    }

    private static IEnumerable<TerrainFeature> Scenery(
        OsmExtract extract,
        RelationMember[] members,
        Dictionary<string, string> tags
    )
    {
        var isUnderground = tags.ContainsKey("tunnel") || tags.GetValueOrDefault("covered") == "yes";
        var isForTravel = tags.ContainsKey("route") || tags.GetValueOrDefault("man_made") == "pier";
        if (isUnderground || isForTravel || tags.GetValueOrDefault("type") == "waterway")
            yield break;
        var name = tags.GetValueOrDefault("name", "");
        var lines = Simplified(extract.LinesOf(members));
        var rings = lines.FindAll(line => line.Length > 3 && line[0] == line[^1]);
        var isWhole = lines.TrueForAll(line => line[0] == line[^1]);
        var kind = KindOf(tags);
        if (kind == TerrainKind.Water && !isWhole)
            kind = TerrainKind.Shore;
        var kept = kind is TerrainKind.Water or TerrainKind.Park ? rings : lines;
        if (kept.Count > 0 && (isWhole || kind != TerrainKind.Park))
            yield return new TerrainFeature(kind, name, kept);
    }

    private static TerrainKind KindOf(Dictionary<string, string> tags) =>
        (
            tags.GetValueOrDefault("natural"),
            tags.GetValueOrDefault("waterway"),
            tags.GetValueOrDefault("landuse")
        ) switch
        {
            ("coastline", _, _) => TerrainKind.Shore,
            ("water", _, _) or (_, "riverbank" or "dock", _) or (_, _, "reservoir") => TerrainKind.Water,
            (_, "river" or "canal", _) => TerrainKind.River,
            _ => TerrainKind.Park,
        };

    private static List<GeoPoint[]> Simplified(List<GeoPoint[]> lines) =>
        lines.ConvertAll(line => Polyline.Simplify(line, ToleranceMeters));
}
