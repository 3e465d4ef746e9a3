namespace Wayfare.Geo.Streets;

/// <summary>Geometry on a scale at which the Earth is flat.</summary>
internal static class Polyline
{
    public const double MetersPerDegree = GeoPoint.EarthRadiusMeters * Math.PI / 180;

    /// <summary>The point of a segment that is nearest to another point, as a share of the segment, and its distance.</summary>
    public static (double Share, double Meters) Project(GeoPoint point, GeoPoint from, GeoPoint to, double cosineOfLatitude)
    {
        var (x, y) = ((point.Lon - from.Lon) * cosineOfLatitude, point.Lat - from.Lat);
        var (dx, dy) = ((to.Lon - from.Lon) * cosineOfLatitude, to.Lat - from.Lat);
        var share = dx == 0 && dy == 0 ? 0 : Math.Clamp(((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        (x, y) = (x - (share * dx), y - (share * dy));
        return (share, MetersPerDegree * Math.Sqrt((x * x) + (y * y)));
    }

    public static GeoPoint Between(GeoPoint from, GeoPoint to, double share) => new(from.Lat + (share * (to.Lat - from.Lat)), from.Lon + (share * (to.Lon - from.Lon)));

    public static double CosineAt(GeoPoint point) => Math.Cos(double.DegreesToRadians(point.Lat));

    /// <summary>Douglas and Peucker (1973).</summary>
    public static GeoPoint[] Simplify(GeoPoint[] points, double toleranceMeters)
    {
        var isKept = new bool[points.Length];
        isKept[0] = isKept[^1] = true;
        var cosine = CosineAt(points[0]);
        var stretches = new Stack<(int First, int Last)>([(0, points.Length - 1)]);
        while (stretches.TryPop(out var stretch))
        {
            var (farthest, most) = (-1, toleranceMeters);
            for (var i = stretch.First + 1; i < stretch.Last; i++)
            {
                if (Project(points[i], points[stretch.First], points[stretch.Last], cosine).Meters is var meters && meters > most)
                    (farthest, most) = (i, meters);
            }

            if (farthest < 0)
                continue;
            isKept[farthest] = true;
            stretches.Push((stretch.First, farthest));
            stretches.Push((farthest, stretch.Last));
        }

        return [.. points.Where((_, index) => isKept[index])];
    }
}
