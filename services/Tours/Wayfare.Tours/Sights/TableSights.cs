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
    private static readonly Column Price = Column.Optional("price", "entry_fee");

    private static readonly Column Article = Column.Optional("article");
    private static readonly Column Type = Column.Optional("type");

    public static IEnumerable<SightEntry> Read(InputFile file)
    {
        using var table = Table.Open(file, Id, Name, Lat, Lon, Hours, Score, Minutes, Category, Price, Article, Type);
        var isWikivoyage = table.Has(Article) && table.Has(Type);
        while (table.Read())
        {
            if (isWikivoyage && !WikivoyageSights.IsWanted(table.TextOrNull(Type)))
                continue;
            if (table.IsEmpty(Name) || IsMissing(table.Cell(Lat)) || IsMissing(table.Cell(Lon)))
                yield return SightEntry.Incomplete(
                    FormattableString.Invariant($"line {table.Line}"),
                    table.TextOrNull(Name)
                );
            else if (isWikivoyage)
                yield return WikivoyageSights.AsListing(ReadRow(table), table.TextOrNull(Type));
            else
                yield return ReadRow(table);
        }
    }

    private static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.ToString().ToUpperInvariant() is "" or "-" or "?" or "NA" or "N/A" or "#N/A" or "NULL" or "NAN" or "NONE";

    private static SightFacts ReadRow(Table table)
    {
        double? Number(Column column, double max) => table.IsEmpty(column) ? null : Within(table, column, 0, max);

        var tags = new Dictionary<string, string>();
        foreach (var (index, header) in table.Names.Index().Where(column => !table.CellAt(column.Index).IsEmpty))
            tags[header.ToLowerInvariant()] = table.CellAt(index).ToString();
        var name = table.Text(Name);
        var grounds = SightGrounds.At(new Position(Within(table, Lat, -90, 90), Within(table, Lon, -180, 180)));
        var sight = SightTags.Read(table.TextOrNull(Id) ?? name, name, grounds, tags, table.TextOrNull(Category)) with
        {
            OpeningHours = table.TextOrNull(Hours),
            Score = Number(Score, SightFacts.MaxScore),
            VisitMinutes = Number(Minutes, SightFacts.MaxVisitMinutes) is { } minutes
                ? (int)Math.Ceiling(minutes)
                : null,
        };
        if (table.TextOrNull(Price) is not { } price)
            return sight;
        return Fees.IsPlainNumber(price)
            ? sight with
            {
                Price = Number(Price, SightFacts.MaxPrice),
            }
            : Fees.Stated(sight, price);
    }

    private static double Within(Table table, Column column, double min, double max)
    {
        var number = table.Number(column);
        return number >= min && number <= max
            ? number
            : throw table.Error(column, FormattableString.Invariant($"is not between {min} and {max}."));
    }
}
