using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Engine.Hours;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Storage;

namespace Wayfare.Tours.Cities;

/// <summary>Stores an operator's change to one sight, and has the tours that visit it replanned.</summary>
internal sealed class SightChangeService(ServiceDatabase<ToursDb> database, CityCache cities)
{
    /// <param name="change">Null takes the sight back to what its file says.</param>
    public async Task<Outcome<Sight>> ChangeAsync(
        Operation operation,
        string cityId,
        string sightId,
        SightChange? change
    )
    {
        change = change is null ? null : Normalise(change);
        if (await cities.FindAsync(cityId) is not { } city)
            return Refusal.NotFound("city", cityId);

        // A route's value keeps the escaped slash of an id such as way/42.
        if (
            (city.Find(sightId) ?? city.Find(sightId.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)))?.View
            is not { } sight
        )
            return Refusal.NotFound("sight", sightId);
        return await database.WriteAsync<Sight>(operation, async unitOfWork =>
        {
            if (await unitOfWork.LockCityAsync(cityId) is not { } row)
                return Refusal.NotFound("city", cityId);
            var changes = CityStore.SightChangesIn(await unitOfWork.FindPartAsync(cityId, CityPart.SightChanges));
            foreach (var id in sight.MergedIds.Append(sight.Id))
                changes.Remove(id);
            if (change is not null)
                changes[sight.Id] = change;
            Check.That(
                changes.Count <= SightFacts.MaxSights,
                "sightId",
                "The city has the limit of 20,000 changed sights."
            );

            row.SaveVersion(row.ToContract());
            var stored = changes.Select(entry => new StoredSightChange(entry.Key, entry.Value));
            await unitOfWork.ReplacePartAsync(row, CityPart.SightChanges, StoredJson.ToBytes(stored));
            unitOfWork.SetTimer(
                ToursTimers.SightChanged,
                $"{cityId}/{sight.Id}",
                unitOfWork.Now,
                operation.WithoutCorrelation()
            );
            return city.ViewWith(sight.Id, change);
        });
    }

    private static SightChange Normalise(SightChange change)
    {
        Check.That(change.Name is null || !string.IsNullOrWhiteSpace(change.Name), "name", "must not be empty.");
        Check.Text(change.Name, "name", 500);
        Check.Position(change.Position, "position");
        Check.Range(change.Score, "score", 0, SightFacts.MaxScore);
        Check.Range(change.VisitMinutes, "visitMinutes", 0, SightFacts.MaxVisitMinutes);
        Check.Range(change.Price, "price", 0, int.MaxValue);
        if (change.OpeningHours is { } hours && !OpeningHours.TryParse(hours, out _, out var error))
            throw new BadInputException("openingHours", error);
        if (change is { ClosedFrom: null, ClosedUntil: null })
            return change;
        Check.That(change.Closed != false, "closed", "cannot be false beside closedFrom or closedUntil.");
        Check.That(!(change.ClosedUntil < change.ClosedFrom), "closedUntil", "must not be before closedFrom.");
        return change with { Closed = true };
    }
}
