using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;
using Wayfare.Input;

namespace Wayfare.Dispatch.Files;

internal static class StreetFile
{
    /// <summary>The streets of an OpenStreetMap extract, which must have some that a car may use.</summary>
    public static StreetMap Read(string name, byte[] bytes)
    {
        try
        {
            var map = StreetMap.From(OsmExtract.Read(bytes));
            return map.RouterFor(TravelMode.Driving).HasStreets
                ? map
                : throw new BadInputException(name, "The extract has no streets that a car may use.");
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(name, error.Message);
        }
    }
}
