using System.IO.Compression;
using Wayfare.Geo.Osm;

namespace Wayfare.Geo.Streets;

/// <summary>A street as a line to draw.</summary>
/// <param name="Class">What it is drawn as.</param>
/// <param name="Points">Its course.</param>
public sealed record StreetLine(StreetClass Class, IReadOnlyList<GeoPoint> Points);

internal sealed record Street(StreetRules Rules, int[] Nodes);

/// <summary>
/// A city's streets for every mode of travel. It never changes, and is safe to share between threads.
/// </summary>
public sealed class StreetMap
{
    private const byte FormatVersion = 1;

    private readonly (int Lat, int Lon)[] nodes;
    private readonly Lazy<StreetRouter>[] routers;

    private StreetMap((int Lat, int Lon)[] nodes, Street[] streets)
    {
        this.nodes = nodes;
        Streets = streets;
        routers =
        [
            .. Enum.GetValues<TravelMode>().Select(mode => new Lazy<StreetRouter>(() => new StreetRouter(this, mode))),
        ];
    }

    /// <summary>No streets: every trip is a straight line.</summary>
    public static StreetMap Empty { get; } = new([], []);

    /// <summary>How many ways it has.</summary>
    public int StreetCount => Streets.Length;

    /// <summary>How many points those ways pass.</summary>
    public int NodeCount => nodes.Length;

    internal Street[] Streets { get; }

    /// <summary>
    /// Takes the usable ways. One that names a missing node is cut there, never joined across the hole.
    /// </summary>
    public static StreetMap From(OsmExtract extract)
    {
        var indexOf = new Dictionary<long, int>();
        var nodes = new List<(int, int)>();
        var streets = new List<Street>();
        foreach (var (ids, tags) in extract.Highways)
        {
            var rules = StreetRules.From(tags);
            if (!rules.Has(~(Access.Steps | Access.PassingOnly)))
                continue;
            var run = new List<int>();
            for (var i = 0; i <= ids.Length; i++)
            {
                if (i < ids.Length && extract.TryGetNode(ids[i], out var position))
                {
                    if (indexOf.TryAdd(ids[i], nodes.Count))
                        nodes.Add(position);
                    run.Add(indexOf[ids[i]]);
                    continue;
                }

                if (run.Count > 1)
                    streets.Add(new Street(rules, [.. run]));
                run.Clear();
            }
        }

        return new StreetMap([.. nodes], [.. streets]);
    }

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    public static StreetMap FromBytes(byte[] bytes)
    {
        if (bytes is not [FormatVersion, ..])
            throw new InvalidDataException("These are not stored streets of a version that this release knows.");
        using var reader = new BinaryReader(
            new BufferedStream(
                new DeflateStream(new MemoryStream(bytes, 1, bytes.Length - 1), CompressionMode.Decompress)
            )
        );
        int After(int previous)
        {
            // The difference is stored with its sign in the lowest bit.
            var zigzag = reader.Read7BitEncodedInt();
            return previous + ((zigzag >>> 1) ^ -(zigzag & 1));
        }
        var nodes = new (int Lat, int Lon)[reader.ReadInt32()];
        var lat = 0;
        var lon = 0;
        var node = 0;
        for (var i = 0; i < nodes.Length; i++)
        {
            lat = After(lat);
            lon = After(lon);
            nodes[i] = (lat, lon);
        }
        var streets = new Street[reader.ReadInt32()];
        for (var i = 0; i < streets.Length; i++)
        {
            streets[i] = new Street(
                new StreetRules((StreetClass)reader.ReadByte(), (Access)reader.ReadByte(), reader.ReadByte()),
                new int[reader.Read7BitEncodedInt()]
            );
            foreach (ref var member in streets[i].Nodes.AsSpan())
            {
                node = After(node);
                member = node;
            }
        }

        return new StreetMap(nodes, streets);
    }

    /// <summary>
    /// A compact form to store: a version byte, then deflated differences between neighbouring numbers.
    /// </summary>
    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        bytes.WriteByte(FormatVersion);
        using (var writer = new BinaryWriter(new BufferedStream(new DeflateStream(bytes, CompressionLevel.Optimal))))
        {
            void Write(int value, ref int previous)
            {
                writer.Write7BitEncodedInt(((value - previous) << 1) ^ ((value - previous) >> 31));
                previous = value;
            }

            var lat = 0;
            var lon = 0;
            var node = 0;
            writer.Write(nodes.Length);
            foreach (var position in nodes)
            {
                Write(position.Lat, ref lat);
                Write(position.Lon, ref lon);
            }

            writer.Write(Streets.Length);
            foreach (var street in Streets)
            {
                writer.Write([(byte)street.Rules.Class, (byte)street.Rules.Access, street.Rules.CarKmPerHour]);
                writer.Write7BitEncodedInt(street.Nodes.Length);
                foreach (var member in street.Nodes)
                    Write(member, ref node);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The router of one mode, built on first use.</summary>
    public StreetRouter RouterFor(TravelMode mode) => routers[(int)mode].Value;

    /// <summary>Every street, without the points that move its line by less than the tolerance.</summary>
    public IEnumerable<StreetLine> Lines(double toleranceMeters) =>
        Streets.Select(street => new StreetLine(
            street.Rules.Class,
            Polyline.Simplify([.. street.Nodes.Select(PositionOf)], toleranceMeters)
        ));

    internal GeoPoint PositionOf(int node) => new(nodes[node].Lat / 1e7, nodes[node].Lon / 1e7);
}
