using Wayfare.Contracts;
using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>Reads sights from a CSV file or a workbook. Other columns count as OpenStreetMap tags.</summary>
internal static class TableSights
{
    private static readonly Column Id = Column.Optional("id", "sightId", "osm_id");
    private static readonly Column Name = Column.Required("name", "title", "sight");
    private static readonly Column Lat = Column.Required("lat", "latitude");
    private static readonly Column Lon = Column.Required("lon", "lng", "long", "longitude");
    private static readonly Column Hours = Column.Optional("opening_hours", "hours");
    private static readonly Column Score = Column.Optional("score", "rating");
    private static readonly Column Minutes = Column.Optional("visitMinutes", "minutes");
    private static readonly Column Category = Column.Optional("category");
    private static readonly Column Price = Column.Optional("price");

    /// <summary>Null stands for a row without a name.</summary>
    public static IEnumerable<SightFacts?> Read(InputFile file)
    {
        using var table = Table.Open(file, Id, Name, Lat, Lon, Hours, Score, Minutes, Category, Price);
        double? Number(Column column, double max) => table.IsEmpty(column) ? null : Within(table, column, 0, max);
        while (table.Read())
        {
            if (table.TextOrNull(Name) is not { } name)
            {
                yield return null;
                continue;
            }

            var tags = new Dictionary<string, string>();
            foreach (var (position, header) in table.Names.Index().Where(column => !table.CellAt(column.Index).IsEmpty))
                tags[header.ToLowerInvariant()] = table.CellAt(position).ToString();
            var sight = SightTags.Read(
                table.TextOrNull(Id) ?? name,
                name,
                new Position(Within(table, Lat, -90, 90), Within(table, Lon, -180, 180)),
                tags,
                table.TextOrNull(Category)
            );
            yield return sight with
            {
                OpeningHours = table.TextOrNull(Hours),
                Score = Number(Score, SightFacts.MaxScore),
                VisitMinutes = Number(Minutes, SightFacts.MaxVisitMinutes) is { } minutes
                    ? (int)Math.Ceiling(minutes)
                    : null,
                Price = Number(Price, SightFacts.MaxPrice) ?? sight.Price,
            };
        }
    }

    private static double Within(Table table, Column column, double min, double max)
    {
        var number = table.Number(column);
        return number >= min && number <= max
            ? number
            : throw table.Error(column, FormattableString.Invariant($"is not between {min} and {max}."));
    }
}
