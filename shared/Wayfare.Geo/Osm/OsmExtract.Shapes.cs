using OsmSharp;
using OsmSharp.Tags;

namespace Wayfare.Geo.Osm;

/// <summary>A named thing with its form and its ways in.</summary>
/// <param name="Id">Such as <c>way/42</c>.</param>
/// <param name="Tags">Its keys and values.</param>
/// <param name="Lines">Its node, or its ways joined end to end. A ring ends where it begins. Never empty.</param>
/// <param name="Entrances">The best kind that it has: main entrances, else others, else where a path meets it.</param>
public sealed record OsmShape(
    string Id,
    IReadOnlyDictionary<string, string> Tags,
    IReadOnlyList<IReadOnlyList<GeoPoint>> Lines,
    IReadOnlyList<GeoPoint> Entrances
);

public sealed partial class OsmExtract
{
    private readonly Dictionary<long, EntranceKind> entrances = [];

    private enum EntranceKind
    {
        Barred,
        None,
        OnAPath,
        Side,
        Main,
    }

    /// <summary>Gates, bollards and other nodes that may stop someone.</summary>
    internal List<(long Node, Dictionary<string, string> Tags)> Barriers { get; } = [];

    /// <summary>Ferries, piers, water and parks, named or not.</summary>
    internal List<(RelationMember[] Members, Dictionary<string, string> Tags)> Landscape { get; } = [];

    /// <summary>The named things whose tags are wanted and of which the extract holds at least one point.</summary>
    public IEnumerable<OsmShape> Shapes(Func<IReadOnlyDictionary<string, string>, bool> isWanted)
    {
        var onPaths = Highways
            .Where(way =>
                !way.Tags.ContainsKey("tunnel") && way.Tags.GetValueOrDefault("access") is not ("private" or "no")
            )
            .SelectMany(way => way.Nodes)
            .ToHashSet();
        EntranceKind KindOf(long node) =>
            entrances.GetValueOrDefault(node, onPaths.Contains(node) ? EntranceKind.OnAPath : EntranceKind.None);

        foreach (var (id, type, tags, members) in named.Where(element => isWanted(element.Tags)))
        {
            var own = members.SelectMany(NodesOf).Distinct().Where(nodes.ContainsKey).ToList();
            if (own.Count == 0)
                continue;
            var lines = LinesOf(members);
            var best = own.Max(KindOf);
            yield return new OsmShape(
                FormattableString.Invariant($"{type.ToString().ToLowerInvariant()}/{id}"),
                tags,
                lines.Count > 0 ? lines : own.ConvertAll(node => new[] { PointOf(node) }),
                best > EntranceKind.None ? [.. own.Where(node => KindOf(node) == best).Select(PointOf)] : []
            );
        }
    }

    internal GeoPoint PointOf(long node) => new(nodes[node].Lat / 1e7, nodes[node].Lon / 1e7);

    /// <summary>The members' ways, joined where they share an end, and cut where a node is missing.</summary>
    internal List<GeoPoint[]> LinesOf(IEnumerable<RelationMember> members)
    {
        var pieces = members
            .Where(member => member.Type == OsmGeoType.Way)
            .DistinctBy(member => member.Id)
            .SelectMany(member => PresentRuns(wayNodes.GetValueOrDefault(member.Id, [])));
        return [.. WayChains.Join([.. pieces]).Select(chain => chain.Select(PointOf).ToArray())];
    }

    /// <summary>The stretches of a way whose nodes the extract holds.</summary>
    internal IEnumerable<long[]> PresentRuns(long[] way)
    {
        var first = 0;
        for (var i = 0; i <= way.Length; i++)
        {
            if (i < way.Length && nodes.ContainsKey(way[i]))
                continue;
            if (i - first > 1)
                yield return way[first..i];
            first = i + 1;
        }
    }

    private static Dictionary<string, string> Copy(TagsCollectionBase tags) =>
        tags.Where(tag => tag.Key is not null)
            .DistinctBy(tag => tag.Key)
            .ToDictionary(tag => tag.Key, tag => tag.Value ?? "");

    private static bool IsLandscape(Tag tag) =>
        (tag.Key, tag.Value)
            is
                ("route", "ferry")
                or
                ("man_made", "pier")
                or
                ("natural", "water" or "coastline" or "wood")
                or
                ("waterway", "riverbank" or "dock" or "river" or "canal")
                or
                ("landuse", "reservoir" or "forest" or "cemetery" or "recreation_ground")
                or
                ("leisure", "park" or "garden");

    private static EntranceKind EntranceKindOf(Dictionary<string, string> tags)
    {
        if (tags.GetValueOrDefault("access") is "private" or "no" or "delivery")
            return EntranceKind.Barred;
        return tags.GetValueOrDefault("entrance") switch
        {
            "main" => EntranceKind.Main,
            "exit" or "emergency" or "service" or "garage" or "staircase" or "no" => EntranceKind.Barred,
            null when tags["barrier"] is not ("gate" or "entrance" or "turnstile") => EntranceKind.OnAPath,
            _ => EntranceKind.Side,
        };
    }

    private void AddDetail(long id, OsmGeo element)
    {
        if (element.Tags is not { Count: > 0 } given)
            return;
        if (element is Node && (given.ContainsKey("barrier") || given.ContainsKey("entrance")))
        {
            var tags = Copy(given);
            entrances[id] = EntranceKindOf(tags);
            Barriers.Add((id, tags));
        }
        else if (element is not Node && given.Any(IsLandscape))
        {
            var members = element is Relation relation ? relation.Members : [new RelationMember(id, "", element.Type)];
            Landscape.Add((members ?? [], Copy(given)));
        }
    }
}
