using Wayfare.Geo.Hierarchies;
using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;
using Wayfare.Input;

namespace Wayfare.Dispatch.Files;

internal static class StreetFile
{
    /// <summary>The streets of an OpenStreetMap extract, which must have some that a car may use.</summary>
    public static (StreetMap Map, TurnRestrictions Turns) Read(string name, byte[] bytes)
    {
        try
        {
            var extract = OsmExtract.Read(bytes);
            var map = StreetMap.From(extract);
            return map.RouterFor(TravelMode.Driving).HasStreets
                ? (map, TurnRestrictions.From(extract))
                : throw new BadInputException(name, "The extract has no streets that a car may use.");
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(name, error.Message);
        }
    }
}
