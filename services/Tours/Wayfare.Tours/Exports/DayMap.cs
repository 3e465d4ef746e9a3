using System.Globalization;
using System.Text;
using Wayfare.Contracts;
using Wayfare.Geo.Streets;

namespace Wayfare.Tours.Exports;

/// <summary>Draws one day as SVG over the city's streets, so that the page needs no map server.</summary>
internal sealed class DayMap
{
    private const double Size = 600;
    private const double LeastSpanDegrees = 0.005;
    private const double MetersPerDegree = 111_195;

    private readonly TourDay day;
    private readonly List<Position> line;
    private readonly Position middle;
    private readonly double cosine;
    private readonly double pixelsPerDegree;

    public DayMap(TourDay day)
    {
        this.day = day;
        line = TourExport.LineOf(day);
        var south = line.Min(point => point.Lat);
        var north = line.Max(point => point.Lat);
        var west = line.Min(point => point.Lon);
        var east = line.Max(point => point.Lon);
        middle = new Position((south + north) / 2, (west + east) / 2);
        cosine = Math.Cos(double.DegreesToRadians(middle.Lat));
        pixelsPerDegree = 0.88 * Size / Math.Max(LeastSpanDegrees, Math.Max(north - south, (east - west) * cosine));
    }

    public string Draw(IReadOnlyList<StreetLine> streets)
    {
        var svg = new StringBuilder("""<svg viewBox="0 0 600 600" role="img" aria-label="Map of the day">""");
        foreach (
            var group in streets
                .Where(street => street.Points.Any(point => IsNear(point.Lat, point.Lon)))
                .GroupBy(street => street.Class)
                .OrderByDescending(group => group.Key)
        )
        {
            var cssClass = group.Key.ToString().ToLowerInvariant();
            var paths = group.Select(street => Path(street.Points.Select(point => (point.Lat, point.Lon))));
            svg.Append(CultureInfo.InvariantCulture, $"""<path class="{cssClass}" d="{string.Concat(paths)}"/>""");
        }
        svg.Append(
            CultureInfo.InvariantCulture,
            $"""<path class="route" d="{Path(line.Select(point => (point.Lat, point.Lon)))}"/>"""
        );
        svg.Append(Marker(day.To, "end", "E")).Append(Marker(day.From, "end", "S"));
        foreach (var (index, visit) in day.Visits.Index())
            svg.Append(Marker(visit.Position, "visit", (index + 1).ToString(CultureInfo.InvariantCulture)));
        var barMeters = Math.Pow(10, Math.Floor(Math.Log10(Size / 3 / pixelsPerDegree * MetersPerDegree)));
        svg.Append(
            CultureInfo.InvariantCulture,
            $"""<path class="scale" d="M16 584h{barMeters / MetersPerDegree * pixelsPerDegree:F0}"/><text x="16" y="576">{barMeters:N0} m</text>"""
        );
        return svg.Append("</svg>").ToString();
    }

    private (double X, double Y) Project(double lat, double lon) =>
        (
            (Size / 2) + ((lon - middle.Lon) * cosine * pixelsPerDegree),
            (Size / 2) - ((lat - middle.Lat) * pixelsPerDegree)
        );

    private bool IsNear(double lat, double lon) =>
        Project(lat, lon) is { X: > -100 and < Size + 100, Y: > -100 and < Size + 100 };

    private string Path(IEnumerable<(double Lat, double Lon)> points) =>
        "M"
        + string.Join(
            ' ',
            points
                .Select(point => Project(point.Lat, point.Lon))
                .Select(pixel => FormattableString.Invariant($"{pixel.X:F1} {pixel.Y:F1}"))
        );

    private string Marker(Position position, string kind, string label)
    {
        var (x, y) = Project(position.Lat, position.Lon);
        return FormattableString.Invariant(
            $"""<g class="{kind}" transform="translate({x:F1} {y:F1})"><circle r="11"/><text y="4">{label}</text></g>"""
        );
    }
}
