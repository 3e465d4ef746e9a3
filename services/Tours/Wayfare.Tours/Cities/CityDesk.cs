using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;
using Wayfare.Geo.Streets;
using Wayfare.Hosting;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Cities;

/// <summary>Stores cities and their uploads. An upload replaces the one before it whole, or not at all.</summary>
internal sealed class CityDesk(Store<ToursDb> store) : IDisposable
{
    private const string Body = "body";
    private const int MaxWaitingUploads = 8;

    /// <summary>Reading an extract takes a core and much memory, so uploads go one at a time.</summary>
    private readonly SemaphoreSlim reading = new(1);
    private int waiting;

    public Task<Answer> PutAsync(Operation operation, string id, CitySettings request)
    {
        Check.Id(id, "id");
        var settings = CitySettingsCheck.Normalise(request);
        return store.WriteAsync(operation, async work =>
        {
            var row = await LockAsync(work, id);
            var city = (row?.ToView() ?? new City(id, 0, "", "", null, "", settings.Categories!, 0, 0, 0, null)) with
            {
                TimeZone = settings.TimeZone,
                Country = settings.Country,
                Name = settings.Name,
                Currency = settings.Currency!,
                Categories = settings.Categories!,
            };
            return Answer.Ok(Save(row ?? work.Db.Add(new CityRow { Id = id }).Entity, city));
        });
    }

    public Task<Answer> PutSightsAsync(string id, Uploaded upload) => ReadAsync(id, () => SightFile.Read(Body, upload.Bytes), file =>
    {
        var centre = new Position(file.Sights.Select(sight => sight.Position.Lat).Order().ElementAt(file.Sights.Count / 2), file.Sights.Select(sight => sight.Position.Lon).Order().ElementAt(file.Sights.Count / 2));
        return ReplaceAsync(upload.Operation, id, CityPart.Sights, Json(file.Sights), city => city with { SightCount = file.Sights.Count, Centre = centre }, _ => file.Summary);
    });

    public Task<Answer> PutStreetsAsync(string id, Uploaded upload) => ReadAsync(id, () => StreetMap.From(SightFile.ReadExtract(Body, upload.Bytes)), streets =>
    {
        Check.That(streets.StreetCount > 0, Body, "The extract holds no streets.");
        return ReplaceAsync(upload.Operation, id, CityPart.Streets, streets.ToBytes(), city => city with { StreetCount = streets.StreetCount }, city => city);
    });

    public Task<Answer> PutTravelTimesAsync(string id, Uploaded upload) => ReadAsync(id, () => TravelTimeFile.Read(Body, upload.Bytes), times =>
        ReplaceAsync(upload.Operation, id, CityPart.TravelTimes, Json(times), city => city with { TravelTimeCount = times.Count }, city => city));

    public Task<Answer> DeleteTravelTimesAsync(Operation operation, string id) =>
        ReplaceAsync(operation, id, CityPart.TravelTimes, Json<TravelTime>([]), city => city with { TravelTimeCount = 0 }, city => city);

    public void Dispose() => reading.Dispose();

    private static byte[] Json<T>(IReadOnlyList<T> items) => JsonSerializer.SerializeToUtf8Bytes(items, ContractJson.Options);

    private static async Task<CityRow?> LockAsync(Work<ToursDb> work, string id)
    {
        await work.LockAsync($"city {id}");
        return await work.Db.Cities.FindAsync(id);
    }

    private static City Save(CityRow row, City city)
    {
        city = city with { Version = ++row.Version };
        row.View = JsonSerializer.SerializeToUtf8Bytes(city, ContractJson.Options);
        return city;
    }

    private async Task<Answer> ReadAsync<T>(string id, Func<T> read, Func<T, Task<Answer>> save)
    {
        await using (var db = store.Read())
        {
            if (!await db.Cities.AnyAsync(city => city.Id == id))
                return Problem.NotFound("city", id);
        }

        try
        {
            if (Interlocked.Increment(ref waiting) > MaxWaitingUploads)
                return Problem.Overloaded;
            await reading.WaitAsync();
            try
            {
                return await save(await BackgroundThread.RunAsync(read));
            }
            finally
            {
                reading.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }

    private Task<Answer> ReplaceAsync<T>(Operation operation, string id, CityPart part, byte[] content, Func<City, City> change, Func<City, T> answer) => store.WriteAsync(operation, async work =>
    {
        if (await LockAsync(work, id) is not { } row)
            return Problem.NotFound("city", id);
        var city = Save(row, change(row.ToView()));
        await work.Db.CityParts.Where(stored => stored.CityId == id && stored.Part == part).ExecuteDeleteAsync();
        work.Db.Add(new CityPartRow { CityId = id, Part = part, Version = city.Version, Content = content });
        return Answer.Ok(answer(city));
    });
}
