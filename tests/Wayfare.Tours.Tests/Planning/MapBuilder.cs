using System.Text;
using Wayfare.Contracts;
using Wayfare.Tours.Domain;

namespace Wayfare.Tours.Tests.Planning;

/// <summary>
/// Writes OSM XML from positions in metres east and north of the hotel. Things at one position share their node.
/// </summary>
internal sealed class MapBuilder
{
    private readonly Dictionary<(int East, int North), int> ids = [];
    private readonly Dictionary<int, string> nodeTags = [];
    private readonly List<string> ways = [];

    public static Position At(int east, int north) =>
        new(Math.Round(Trip.Hotel.Lat + (north / 111_195.0), 7), Math.Round(Trip.Hotel.Lon + (east / 74_206.0), 7));

    /// <param name="tags">Such as <c>tourism=museum name=Town~Museum</c>, where a tilde is a space.</param>
    public MapBuilder Node(string tags, (int, int) at)
    {
        nodeTags[IdOf(at)] = Tags(tags);
        return this;
    }

    public MapBuilder Way(string tags, params (int, int)[] points)
    {
        ways.Add(
            $"<way id='{ways.Count + 1}'>{string.Concat(points.Select(point => $"<nd ref='{IdOf(point)}'/>"))}{Tags(tags)}</way>"
        );
        return this;
    }

    public MapBuilder Square(string tags, int east, int north, int side) =>
        Way(
            tags,
            (east, north),
            (east + side, north),
            (east + side, north + side),
            (east, north + side),
            (east, north)
        );

    public byte[] Xml()
    {
        var nodes =
            from node in ids
            let at = At(node.Key.East, node.Key.North)
            select FormattableString.Invariant(
                $"<node id='{node.Value}' lat='{at.Lat}' lon='{at.Lon}'>{nodeTags.GetValueOrDefault(node.Value)}</node>"
            );
        return Encoding.UTF8.GetBytes($"<osm version='0.6'>{string.Concat(nodes)}{string.Concat(ways)}</osm>");
    }

    public CityModel City() => Trip.CityOfExtract(Xml());

    private static string Tags(string tags) =>
        string.Concat(
            tags.Split(' ')
                .Select(tag => tag.Split('='))
                .Select(tag => $"<tag k='{tag[0]}' v='{tag[1].Replace('~', ' ')}'/>")
        );

    private int IdOf((int, int) at) => ids.TryAdd(at, ids.Count + 1) ? ids.Count : ids[at];
}
