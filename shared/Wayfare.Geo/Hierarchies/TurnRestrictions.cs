using OsmSharp;
using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Hierarchies;

/// <summary>A turn that is banned, or the only one allowed.</summary>
/// <param name="Course">The last point before the turn, every point of it, and the first point after it.</param>
internal sealed record TurnRestriction(GeoPoint[] Course, bool IsOnlyWay, TravelMode Mode);

/// <summary>
/// The turns that an OpenStreetMap extract bans or prescribes, at a node or along ways. Those for certain hours or
/// for other vehicles are left out, and so are those whose members do not join up.
/// </summary>
public sealed class TurnRestrictions
{
    private const byte FormatVersion = 1;
    private const int MaxMembers = 20;
    private const int MaxCoursePoints = 500;

    private TurnRestrictions(TurnRestriction[] all) => All = all;

    /// <summary>Every turn is allowed.</summary>
    public static TurnRestrictions None { get; } = new([]);

    internal TurnRestriction[] All { get; }

    /// <summary>Reads the relations of the type <c>restriction</c>.</summary>
    public static TurnRestrictions From(OsmExtract extract) =>
        new([
            .. extract
                .Restrictions.Where(relation => relation.Members.Length <= MaxMembers)
                .SelectMany(relation => Read(extract, relation)),
        ]);

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    public static TurnRestrictions FromBytes(byte[] bytes)
    {
        if (bytes is not [FormatVersion, ..])
            throw new InvalidDataException("These are not stored turns of a version that this release knows.");

        using var reader = new BinaryReader(new MemoryStream(bytes, 1, bytes.Length - 1));
        var all = new TurnRestriction[reader.ReadInt32()];
        foreach (ref var restriction in all.AsSpan())
        {
            var course = new GeoPoint[reader.ReadInt32()];
            foreach (ref var point in course.AsSpan())
                point = new(reader.ReadDouble(), reader.ReadDouble());
            restriction = new(course, reader.ReadBoolean(), (TravelMode)reader.ReadByte());
        }
        return new(all);
    }

    /// <summary>A form to store, which starts with a version byte.</summary>
    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(FormatVersion);
        writer.Write(All.Length);
        foreach (var (course, isOnlyWay, mode) in All)
        {
            writer.Write(course.Length);
            foreach (var point in course)
            {
                writer.Write(point.Lat);
                writer.Write(point.Lon);
            }
            writer.Write(isOnlyWay);
            writer.Write((byte)mode);
        }
        return bytes.ToArray();
    }

    private static IEnumerable<TurnRestriction> Read(OsmExtract extract, Relation relation) =>
        from mode in new[] { TravelMode.Driving, TravelMode.Cycling }
        let rule = RuleFor(relation, mode)
        let isOnlyWay = rule.StartsWith("only_", StringComparison.Ordinal)
        where
            isOnlyWay
            || (rule.StartsWith("no_", StringComparison.Ordinal) && !rule.EndsWith("_on_red", StringComparison.Ordinal))
        from start in Ways(extract, relation, "from")
        from end in Ways(extract, relation, "to")
        let course = Course(extract, relation, start, end)
        where course.Length > 0
        select new TurnRestriction(course, isOnlyWay, mode);

    private static string RuleFor(Relation relation, TravelMode mode)
    {
        string? Tag(string key) => relation.Tags.TryGetValue(key, out var value) ? value : null;

        string[] vehicles = mode == TravelMode.Cycling ? ["bicycle"] : ["motorcar", "motor_vehicle"];
        var exempt = (Tag("except") ?? "").Split(';', StringSplitOptions.TrimEntries);
        if (vehicles.Any(exempt.Contains))
            return "";
        return vehicles.Select(vehicle => Tag($"restriction:{vehicle}")).FirstOrDefault(rule => rule is not null)
            ?? Tag("restriction")
            ?? "";
    }

    private static IEnumerable<long[]> Ways(OsmExtract extract, Relation relation, string role) =>
        relation
            .Members.Where(member => member.Type == OsmGeoType.Way && member.Role == role)
            .Select(member => extract.NodesOfWay(member.Id));

    /// <summary>Empty if the members do not join up, or a node is missing.</summary>
    private static GeoPoint[] Course(OsmExtract extract, Relation relation, long[] start, long[] end)
    {
        if (start.Length < 2 || end.Length < 2)
            return [];

        var viaNode = Array.Find(relation.Members, member => member is { Type: OsmGeoType.Node, Role: "via" })?.Id;
        List<long> FollowedFrom(long before, long junction) =>
            (viaNode ?? junction) == junction
                ? Follow([before, junction], [.. Ways(extract, relation, "via")], end)
                : [];

        var forwards = FollowedFrom(start[^2], start[^1]);
        var backwards = FollowedFrom(start[1], start[0]);
        if ((forwards.Count > 0) == (backwards.Count > 0))
            return [];

        var course = new List<GeoPoint>();
        foreach (var id in forwards.Concat(backwards))
        {
            if (!extract.TryGetNode(id, out var node))
                return [];
            course.Add(new(node.Lat / 1e7, node.Lon / 1e7));
        }
        return [.. course];
    }

    private static List<long> Follow(List<long> nodes, List<long[]> vias, long[] end)
    {
        bool Joins(long[] way) => way.Length > 1 && (way[0] == nodes[^1]) != (way[^1] == nodes[^1]);
        IEnumerable<long> Onwards(long[] way) => (way[0] == nodes[^1] ? way : Enumerable.Reverse(way)).Skip(1);

        while (vias.Find(Joins) is { } via && nodes.Count + via.Length < MaxCoursePoints)
        {
            nodes.AddRange(Onwards(via));
            vias.Remove(via);
        }
        return vias.Count == 0 && Joins(end) ? [.. nodes, Onwards(end).First()] : [];
    }
}
