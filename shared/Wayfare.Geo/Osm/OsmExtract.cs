using System.Xml;
using OsmSharp;
using OsmSharp.Streams;

namespace Wayfare.Geo.Osm;

/// <summary>A named node, way or relation.</summary>
/// <param name="Id">Such as <c>way/42</c>.</param>
/// <param name="Points">The node, or those points of the outline that the extract holds. Never empty.</param>
/// <param name="Tags">Its keys and values.</param>
public sealed record OsmFeature(string Id, IReadOnlyDictionary<string, string> Tags, IReadOnlyList<GeoPoint> Points);

/// <summary>
/// The streets and the named things of an OpenStreetMap file. Nodes and members that were clipped away are tolerated.
/// </summary>
public sealed partial class OsmExtract
{
    /// <summary>The most nodes, ways and relations that an extract may have.</summary>
    public const int MaxElements = 12_000_000;

    private static readonly Dictionary<string, string> NoTags = [];

    private readonly Dictionary<long, (int Lat, int Lon)> nodes = [];
    private readonly Dictionary<long, long[]> wayNodes = [];
    private readonly List<(
        long Id,
        OsmGeoType Type,
        Dictionary<string, string> Tags,
        RelationMember[] Members
    )> named = [];

    private OsmExtract() { }

    internal List<(long[] Nodes, Dictionary<string, string> Tags)> Highways { get; } = [];

    internal List<Relation> Restrictions { get; } = [];

    /// <summary>Whether the bytes start as a PBF or an OSM XML file does.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) => PbfFrames.Recognises(bytes) || IsXml(bytes);

    /// <summary>Reads a PBF or an OSM XML file.</summary>
    /// <exception cref="InvalidDataException">It is neither, is damaged or cut short, or is past a limit.</exception>
    public static OsmExtract Read(byte[] bytes)
    {
        if (!Recognises(bytes))
            throw new InvalidDataException("This is not an OpenStreetMap extract (.osm.pbf, or .osm in UTF-8).");
        var extract = new OsmExtract();
        try
        {
            using var stream = new MemoryStream(bytes, writable: false);
            using OsmStreamSource source = PbfFrames.Recognises(bytes) ? CheckedPbf(bytes, stream) : CheckedXml(stream);
            var count = 0;
            foreach (var element in source)
            {
                if (++count > MaxElements)
                    throw new InvalidDataException(
                        "The extract has more than the limit of 12,000,000 nodes, ways and relations. Cut it down to one city."
                    );
                extract.Add(element);
            }
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            // OsmSharp throws whatever its decoder runs into.
            throw new InvalidDataException(
                error is XmlException ? $"The extract is damaged. {error.Message}" : "The extract is damaged.",
                error
            );
        }

        return extract;
    }

    /// <summary>The named things whose tags are wanted and of which the extract holds at least one point.</summary>
    public IEnumerable<OsmFeature> Features(Func<IReadOnlyDictionary<string, string>, bool> isWanted) =>
        named
            .Where(element => isWanted(element.Tags))
            .Select(element => new OsmFeature(
                FormattableString.Invariant($"{element.Type.ToString().ToLowerInvariant()}/{element.Id}"),
                element.Tags,
                [
                    .. element
                        .Members.SelectMany(NodesOf)
                        .Distinct()
                        .Where(nodes.ContainsKey)
                        .Select(id => new GeoPoint(nodes[id].Lat / 1e7, nodes[id].Lon / 1e7)),
                ]
            ))
            .Where(feature => feature.Points.Count > 0);

    /// <summary>A node's position in ten-millionths of a degree.</summary>
    internal bool TryGetNode(long id, out (int Lat, int Lon) position) => nodes.TryGetValue(id, out position);

    internal long[] NodesOfWay(long id) => wayNodes.GetValueOrDefault(id, []);

    private static bool IsXml(ReadOnlySpan<byte> bytes)
    {
        var start = bytes[..Math.Min(bytes.Length, 2048)];
        return start.TrimStart("\uFEFF \t\r\n"u8) is [(byte)'<', ..] && start.IndexOf("<osm"u8) >= 0;
    }

    private static PBFOsmStreamSource CheckedPbf(byte[] bytes, Stream stream)
    {
        PbfFrames.Check(bytes);
        return new PBFOsmStreamSource(stream);
    }

    private static XmlOsmStreamSource CheckedXml(Stream stream)
    {
        using (
            var reader = XmlReader.Create(
                stream,
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CloseInput = false }
            )
        )
        {
            while (reader.Read())
            {
                if (reader.Depth > 8)
                    throw new InvalidDataException("The extract is nested deeper than any OSM file.");
            }
        }

        stream.Position = 0;
        return new XmlOsmStreamSource(stream);
    }

    private IEnumerable<long> NodesOf(RelationMember member) =>
        member.Type switch
        {
            OsmGeoType.Node => [member.Id],
            OsmGeoType.Way when member.Role != "inner" => wayNodes.GetValueOrDefault(member.Id, []),
            _ => [],
        };

    private void Add(OsmGeo element)
    {
        if (element.Id is not { } id)
            return;
        AddDetail(id, element);
        var isNamed = element.Tags?.ContainsKey("name") == true;
        var isHighway = element is Way && element.Tags?.ContainsKey("highway") == true;
        var tags =
            isNamed || isHighway
                ? element
                    .Tags!.DistinctBy(tag => tag.Key)
                    .Where(tag => tag.Key is not null)
                    .ToDictionary(tag => tag.Key, tag => tag.Value ?? "")
                : NoTags;
        if (element is Node { Latitude: { } lat, Longitude: { } lon } && new GeoPoint(lat, lon).IsOnEarth)
            nodes[id] = ((int)Math.Round(lat * 1e7), (int)Math.Round(lon * 1e7));
        if (
            element is Relation { Members: not null } restriction
            && element.Tags?.Contains("type", "restriction") == true
        )
            Restrictions.Add(restriction);
        if (element is Way { Nodes: { } members })
        {
            wayNodes[id] = members;
            if (isHighway)
                Highways.Add((members, tags));
        }

        if (isNamed)
            named.Add(
                (
                    id,
                    element.Type,
                    tags,
                    element is Relation relation ? relation.Members ?? [] : [new RelationMember(id, "", element.Type)]
                )
            );
    }
}
