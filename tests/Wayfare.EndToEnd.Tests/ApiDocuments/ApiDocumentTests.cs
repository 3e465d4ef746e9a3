using System.Text.Json;
using System.Text.Json.Nodes;
using Wayfare.Cli.Gateway;
using Wayfare.Testing;

namespace Wayfare.EndToEnd.Tests.ApiDocuments;

[Collection(nameof(WholeSystem))]
public sealed class ApiDocumentTests(WholeSystem system)
{
    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, IndentSize = 1, Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    [Theory]
    [InlineData("openapi")]
    [InlineData("asyncapi")]
    public async Task The_kept_document_is_current_and_nothing_in_it_has_been_broken(string name)
    {
        var (file, generated) = (Repository.PathOf($"docs/api/{name}.json"), (await system.Api.GetAsync($"/{name}/v1.json")).Expect(200).Json);
        var kept = JsonNode.Parse(await File.ReadAllTextAsync(file));
        Assert.Empty(ApiChanges.Breaking(kept, generated));
        if (Environment.GetEnvironmentVariable("WAYFARE_UPDATE_DOCUMENTS") is not null)
            await File.WriteAllTextAsync(file, generated.ToJsonString(Readable) + "\n");
        else
            Assert.True(JsonNode.DeepEquals(kept, generated), "The API has grown. Run \"WAYFARE_UPDATE_DOCUMENTS=1 infra/test EndToEnd\" and commit docs/api.");
    }

    [Theory]
    [InlineData("""{"properties": {"id": {}, "summary": {}}}""", """{"properties": {"id": {}}}""", true)]
    [InlineData("""{"type": "string"}""", """{"type": "integer"}""", true)]
    [InlineData("""{"enum": ["a", "b"]}""", """{"enum": ["a"]}""", true)]
    [InlineData("""{"properties": {}}""", """{"properties": {"id": {}}, "required": ["id"]}""", true)]
    [InlineData("""{"parameters": []}""", """{"parameters": [{"name": "a", "required": true}]}""", true)]
    [InlineData("""{"enum": ["a"], "summary": "x", "parameters": []}""", """{"enum": ["b", "a"], "summary": "y", "parameters": [{"name": "a"}], "more": 1}""", false)]
    public void Taking_away_breaks_and_adding_does_not(string before, string after, bool breaks) => Assert.Equal(breaks, ApiChanges.Breaking(JsonNode.Parse(before), JsonNode.Parse(after)).Any());

    [Fact]
    public async Task The_gateway_knows_every_resource()
    {
        var resources = (await Route.AllAsync(system.Api)).Select(route => route.Path.Split('/')[2]).Distinct();
        Assert.Equal(["events", "keys", "messages", "status"], resources.Except(GatewayModule.Resources.Values.SelectMany(names => names)).Order(StringComparer.Ordinal));
    }
}
