using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.Tours.Storage;

/// <summary>The steps that every change of a city is made of.</summary>
internal static class CityStore
{
    public static async Task<CityRow?> LockCityAsync(this UnitOfWork<ToursDb> unitOfWork, string id)
    {
        await unitOfWork.LockAsync($"city {id}");
        return await unitOfWork.Db.Cities.FindAsync(id);
    }

    /// <summary>Whether the city exists. If so, it cannot be deleted until this transaction ends.</summary>
    public static async Task<bool> HoldCityAsync(this UnitOfWork<ToursDb> unitOfWork, string id) =>
        (await unitOfWork.Session.QueryAsync("SELECT 1 FROM cities WHERE id = $1 FOR KEY SHARE", _ => true, id)).Count
        == 1;

    /// <summary>Stores the city as its next version.</summary>
    public static City SaveVersion(this CityRow row, City city)
    {
        row.Version++;
        var next = city with { Version = row.Version };
        row.View = StoredJson.ToBytes(next);
        return next;
    }

    public static Task<CityPartRow?> FindPartAsync(this UnitOfWork<ToursDb> unitOfWork, string id, CityPart part) =>
        unitOfWork
            .Db.CityParts.AsNoTracking()
            .FirstOrDefaultAsync(stored => stored.CityId == id && stored.Part == part);

    public static async Task ReplacePartAsync(
        this UnitOfWork<ToursDb> unitOfWork,
        CityRow row,
        CityPart part,
        byte[] content
    )
    {
        await unitOfWork
            .Db.CityParts.Where(stored => stored.CityId == row.Id && stored.Part == part)
            .ExecuteDeleteAsync();
        unitOfWork.Db.Add(
            new CityPartRow
            {
                CityId = row.Id,
                Part = part,
                Version = row.Version,
                Content = content,
            }
        );
    }

    /// <summary>By the id of their sight.</summary>
    public static Dictionary<string, SightChange> SightChangesIn(CityPartRow? row) =>
        row is null
            ? []
            : StoredJson
                .Read<List<StoredSightChange>>(row.Content)
                .ToDictionary(stored => stored.SightId, stored => stored.Change);
}
