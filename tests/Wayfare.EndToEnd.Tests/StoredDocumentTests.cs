using System.Text.Json;
using System.Text.Json.Nodes;
using Wayfare.Contracts;
using Wayfare.Contracts.Seats;
using Wayfare.Data;
using Wayfare.Dispatch.Domain;
using Wayfare.Dispatch.Storage;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Storage;
using Wayfare.Testing;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Planning;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Storage;
using Engine = Wayfare.Dispatch.Engine;

namespace Wayfare.EndToEnd.Tests;

/// <summary>The records that stand between the models and the disk.</summary>
public sealed class StoredDocumentTests
{
    private readonly SampleValues samples = new();

    [Fact]
    public void Every_property_of_a_model_survives_being_stored()
    {
        // Whether a run was sold has a column of its own.
        Survives((RunDefinition run) => Reread(StoredRun.From(run)).ToDefinition() with { WasSold = run.WasSold });
        Survives((FleetSetup setup) => StoredFleet.Read(StoredFleet.Write(setup)));
        Survives((OrderOrigin origin) => Reread(StoredOrderOrigin.From(origin)).ToOrigin());
        Survives((Engine.Fleets.OrderRequest request) => Reread(StoredOrderRequest.From(request)).ToRequest());
        Survives((Engine.Fleets.OrderState state) => Reread(StoredOrderState.From(state)).ToState());
        Survives((Engine.Fleets.VehicleProfile profile) => Reread(StoredVehicleProfile.From(profile)).ToProfile());
        Survives((Engine.Fleets.VehicleState state) => Reread(StoredVehicleState.From(state)).ToState());
        Survives((PlanRequest request) => Reread(StoredPlanRequest.From(request)).ToRequest());

        // Other names serve only to find duplicates at the upload.
        Survives(
            (SightFacts sight) => Reread(StoredSight.From(sight)).ToFacts() with { OtherNames = sight.OtherNames }
        );
    }

    [Fact]
    public void A_tour_keeps_every_wish_of_its_command()
    {
        var command = samples.Create<PlanTour>();

        Assert.Equal(JsonSerializer.Serialize<TourWishes>(command), JsonSerializer.Serialize(command.ToWishes()));
    }

    [Fact]
    public void A_tariff_that_says_nothing_is_the_engines_default() =>
        Assert.Equal(JsonSerializer.Serialize(new Seats.Engine.Tariff()), JsonSerializer.Serialize(new TariffRules()));

    [Fact]
    public async Task Documents_of_format_1_are_written_back_as_they_were_read()
    {
        await using var installation = new Installation(await TestServers.SharedAsync());
        await using var restore = new WayfareProcess(
            Repository.PathOf("infra/restore"),
            [Repository.PathOf("tests/stored-formats/1")],
            installation.Variables()
        );
        Assert.True(await restore.ExitAsync() == 0, restore.Errors);

        await StaysAsync<StoredRun>(installation, "seats", "convert_from(document, 'UTF8') FROM runs");
        // A tariff is written with every rule, so one of format 1 gains the default compensation.
        var compensation = $$"""{"compensation": {{StoredJson.ToText(new TariffRules().Compensation)}}}""";
        await StaysAsync<TariffRules>(
            installation,
            "seats",
            $"(convert_from(document, 'UTF8')::jsonb || '{compensation}')::text FROM tariffs"
        );
        await StaysAsync<StoredFleet>(installation, "dispatch", "setup FROM fleets");
        await StaysAsync<StoredOrderOrigin>(installation, "dispatch", "origin FROM orders");
        await StaysAsync<StoredOrderRequest>(installation, "dispatch", "request FROM orders");
        await StaysAsync<StoredOrderState>(installation, "dispatch", "state FROM orders");
        await StaysAsync<StoredVehicleProfile>(installation, "dispatch", "profile FROM vehicles");
        await StaysAsync<StoredVehicleState>(installation, "dispatch", "state FROM vehicles");
        await StaysAsync<StoredPlanRequest>(installation, "tours", "convert_from(request, 'UTF8') FROM tours");
        await StaysAsync<List<StoredSight>>(
            installation,
            "tours",
            "convert_from(content, 'UTF8') FROM city_parts WHERE part = 'Sights'"
        );
    }

    private static async Task StaysAsync<T>(Installation installation, string service, string columnAndTable)
    {
        await using var database = await installation.OpenDatabaseAsync(service);
        var documents = await database.QueryAsync($"SELECT {columnAndTable}", row => row.GetString(0));

        Assert.NotEmpty(documents);
        foreach (var stored in documents)
        {
            var rewritten = StoredJson.ToText(StoredJson.Read<T>(stored));
            Assert.True(
                JsonNode.DeepEquals(WithoutNulls(JsonNode.Parse(stored)), WithoutNulls(JsonNode.Parse(rewritten))),
                $"{stored}\nbecame\n{rewritten}"
            );
        }
    }

    /// <summary>A null and a missing field read the same.</summary>
    private static JsonNode? WithoutNulls(JsonNode? node) =>
        node switch
        {
            JsonObject fields => new JsonObject(
                fields
                    .Where(field => field.Value is not null)
                    .Select(field => KeyValuePair.Create(field.Key, WithoutNulls(field.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(WithoutNulls)]),
            _ => node?.DeepClone(),
        };

    private static T Reread<T>(T stored) => StoredJson.Read<T>(StoredJson.ToBytes(stored));

    private void Survives<T>(Func<T, T> storeAndLoad)
    {
        var model = samples.Create<T>();
        Assert.Equal(JsonSerializer.Serialize(model), JsonSerializer.Serialize(storeAndLoad(model)));
    }
}
