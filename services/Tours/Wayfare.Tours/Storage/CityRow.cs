using Wayfare.Contracts;
using Wayfare.Data;

namespace Wayfare.Tours.Storage;

/// <summary>A city as it is stored. Its uploads are rows of their own, so that this one stays small.</summary>
internal sealed class CityRow
{
    public required string Id { get; init; }

    public long Version { get; set; }

    /// <summary>A <see cref="City"/> in JSON.</summary>
    public byte[] View { get; set; } = [];

    public City ToContract() => StoredJson.Read<City>(View);
}

internal enum CityPart
{
    Sights,
    Streets,
    TravelTimes,
    Terrain,
    SightChanges,

    /// <summary>
    /// All that is left of a deleted city. A new one with its id counts on from this version, so no cache takes it for
    /// the old.
    /// </summary>
    Deleted,
}

internal sealed class CityPartRow
{
    public required string CityId { get; init; }

    public required CityPart Part { get; init; }

    /// <summary>The city's version at the upload.</summary>
    public required long Version { get; init; }

    /// <summary>Streets and terrain in their compact forms; the others in JSON.</summary>
    public required byte[] Content { get; init; }
}
