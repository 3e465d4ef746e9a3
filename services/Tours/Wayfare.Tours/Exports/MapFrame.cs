using Wayfare.Contracts;
using Wayfare.Geo;

namespace Wayfare.Tours.Exports;

/// <summary>A point on a map, in pixels from its top left corner.</summary>
internal readonly record struct Pixel(double X, double Y)
{
    public double DistanceTo(Pixel other) => double.Hypot(X - other.X, Y - other.Y);
}

/// <summary>The square of ground that a day's map shows.</summary>
internal sealed class MapFrame
{
    public const double Size = 600;

    private const double LeastSpanDegrees = 0.005;
    private const double MetersPerDegree = 111_195;

    private readonly GeoPoint middle;
    private readonly double cosine;
    private readonly double pixelsPerDegree;

    public MapFrame(IReadOnlyList<Position> shown)
    {
        var south = shown.Min(point => point.Lat);
        var north = shown.Max(point => point.Lat);
        var west = shown.Min(point => point.Lon);
        var east = shown.Max(point => point.Lon);
        middle = new GeoPoint((south + north) / 2, (west + east) / 2);
        cosine = Math.Cos(double.DegreesToRadians(middle.Lat));
        pixelsPerDegree = 0.88 * Size / Math.Max(LeastSpanDegrees, Math.Max(north - south, (east - west) * cosine));
    }

    public double PixelsPerMeter => pixelsPerDegree / MetersPerDegree;

    public static bool Holds(Pixel pixel, double margin) =>
        Math.Min(pixel.X, pixel.Y) >= margin && Math.Max(pixel.X, pixel.Y) <= Size - margin;

    public Pixel Project(GeoPoint point) =>
        new(
            (Size / 2) + ((point.Lon - middle.Lon) * cosine * pixelsPerDegree),
            (Size / 2) - ((point.Lat - middle.Lat) * pixelsPerDegree)
        );

    /// <summary>
    /// Whether its bounding box meets the frame, which a lake does even if all its shore lies outside.
    /// </summary>
    public bool Meets(IEnumerable<GeoPoint> line)
    {
        var pixels = line.Select(Project).ToList();
        return pixels.Exists(pixel => pixel.X >= 0)
            && pixels.Exists(pixel => pixel.X <= Size)
            && pixels.Exists(pixel => pixel.Y >= 0)
            && pixels.Exists(pixel => pixel.Y <= Size);
    }

    /// <summary>An SVG path of these lines; empty if none is in view.</summary>
    public string Path(string cssClass, IEnumerable<IReadOnlyList<GeoPoint>> lines)
    {
        static string Text(Pixel pixel) => FormattableString.Invariant($"{pixel.X:F1} {pixel.Y:F1}");

        var data = string.Concat(
            lines.Where(Meets).Select(line => "M" + string.Join(' ', line.Select(Project).Select(Text)))
        );
        return data.Length == 0 ? "" : $"""<path class="{cssClass}" d="{data}"/>""";
    }
}
