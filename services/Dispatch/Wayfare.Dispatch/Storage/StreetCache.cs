using System.Collections.Concurrent;
using Wayfare.Dispatch.Engine.Travel;
using Wayfare.Geo.Streets;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Storage;

/// <summary>
/// Keeps each fleet's street graph built, because a fleet is reloaded whenever another copy has changed it.
/// </summary>
internal sealed class StreetCache
{
    private readonly ConcurrentDictionary<string, (Guid Id, StreetTimes Times)> built = [];

    public StreetTimes Keep(string fleetId, Guid streetsId, StreetMap map)
    {
        var times = new StreetTimes(map.RouterFor(TravelMode.Driving));
        built[fleetId] = (streetsId, times);
        return times;
    }

    /// <summary>Null for a fleet without streets.</summary>
    public async Task<StreetTimes?> LoadAsync(UnitOfWork unitOfWork, string fleetId, Guid? streetsId)
    {
        if (streetsId is not { } wanted)
            return null;

        if (built.TryGetValue(fleetId, out var known) && known.Id == wanted)
            return known.Times;

        var stored = await unitOfWork.Session.QueryAsync(
            "SELECT map FROM streets WHERE fleet = $1",
            row => row.GetFieldValue<byte[]>(0),
            fleetId
        );
        return Keep(fleetId, wanted, StreetMap.FromBytes(stored[0]));
    }
}
