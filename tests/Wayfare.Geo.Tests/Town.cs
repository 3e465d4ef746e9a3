using System.Globalization;
using System.Text;
using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;

namespace Wayfare.Geo.Tests;

/// <summary>
/// Writes OSM XML for a grid at the equator, where node 10·y + x + 1 lies 100·x m east and 100·y m north.
/// </summary>
internal sealed class Town
{
    private readonly StringBuilder ways = new();
    private int wayCount;

    public static GeoPoint At(double x, double y) => new(y * 100 / 111_194.93, x * 100 / 111_194.93);

    public static int Node(int x, int y) => (10 * y) + x + 1;

    public Town Way(string tags, params int[] nodes)
    {
        ways.Append(CultureInfo.InvariantCulture, $"<way id='{++wayCount}'>");
        ways.AppendJoin("", nodes.Select(node => FormattableString.Invariant($"<nd ref='{node}'/>")));
        ways.AppendJoin(
                "",
                tags.Split(' ').Select(tag => tag.Split('=')).Select(tag => $"<tag k='{tag[0]}' v='{tag[1]}'/>")
            )
            .Append("</way>");
        return this;
    }

    public byte[] Xml(string relations = "")
    {
        var nodes = Enumerable
            .Range(0, 100)
            .Select(i =>
                FormattableString.Invariant(
                    $"<node id='{i + 1}' lat='{At(i % 10, i / 10).Lat:F7}' lon='{At(i % 10, i / 10).Lon:F7}'/>"
                )
            );
        return Encoding.UTF8.GetBytes(
            $"<?xml version='1.0'?>\n<osm version='0.6'>{string.Concat(nodes)}{ways}{relations}</osm>"
        );
    }

    public StreetPath Path(TravelMode mode, GeoPoint from, GeoPoint to)
    {
        var router = StreetMap.From(OsmExtract.Read(Xml())).RouterFor(mode);
        return router.Path(router.Locate(from), router.Locate(to));
    }
}
