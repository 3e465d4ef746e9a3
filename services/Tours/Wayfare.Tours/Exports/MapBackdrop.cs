using Wayfare.Geo;
using Wayfare.Geo.Streets;
using Wayfare.Geo.Visitors;

namespace Wayfare.Tours.Exports;

/// <summary>The parks, water and streets under a day's route.</summary>
internal sealed class MapBackdrop(StreetMap streets, Terrain terrain)
{
    private readonly ILookup<StreetClass, IReadOnlyList<GeoPoint>> lines = streets
        .Lines(toleranceMeters: 2)
        .ToLookup(line => line.Class, line => line.Points);
    private readonly ILookup<TerrainKind, TerrainFeature> features = terrain.Features.ToLookup(feature => feature.Kind);
    private readonly IReadOnlyList<IReadOnlyList<IReadOnlyList<GeoPoint>>> openWater = OpenWater.Of(streets, terrain);

    public IEnumerable<TerrainFeature> NamedStreets => features[TerrainKind.StreetName];

    public string Draw(MapFrame frame)
    {
        // Each area is a path of its own, or two that overlap would cancel out.
        var parts = features[TerrainKind.Park]
            .Select(park => frame.Path("park", park.Lines))
            .Concat(
                features[TerrainKind.Water]
                    .Select(water => water.Lines)
                    .Concat(openWater)
                    .Select(rings => frame.Path("water", rings))
            )
            .Append(frame.Path("river", features[TerrainKind.River].SelectMany(river => river.Lines)))
            .Append(frame.Path("shore", features[TerrainKind.Shore].SelectMany(shore => shore.Lines)))
            .Append(frame.Path("path", lines[StreetClass.Path]))
            .Append(frame.Path("minor", lines[StreetClass.Minor]))
            .Append(frame.Path("major", lines[StreetClass.Major]));
        return string.Concat(parts);
    }
}
