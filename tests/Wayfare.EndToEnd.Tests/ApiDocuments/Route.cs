using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Wayfare.Testing;

namespace Wayfare.EndToEnd.Tests.ApiDocuments;

/// <summary>
/// A route under <c>/v1</c>, as the running system describes it. Tests that walk these cover a new route without being
/// told of it.
/// </summary>
internal sealed partial record Route(HttpMethod Method, string Path, JsonNode Operation)
{
    public IEnumerable<string> Roles => Operation["x-roles"]!.AsArray().Select(role => (string)role!);

    public IEnumerable<JsonNode> Query =>
        Operation["parameters"]?.AsArray().OfType<JsonNode>().Where(parameter => (string?)parameter["in"] == "query")
        ?? [];

    public JsonNode? BodySchema => Resolve(Operation["requestBody"]?["content"]?["application/json"]?["schema"]);

    /// <summary>All but the event stream, which never ends and has tests of its own.</summary>
    public static async Task<List<Route>> AllAsync(Api api) =>
        [
            .. from path in (await api.GetAsync("/openapi/v1.json")).Json["paths"]!.AsObject()
            where path.Key.StartsWith("/v1/", StringComparison.Ordinal) && path.Key != "/v1/events"
            from operation in path.Value!.AsObject()
            select new Route(HttpMethod.Parse(operation.Key), path.Key, operation.Value!),
        ];

    /// <summary>Follows references, and takes the alternative that is not null.</summary>
    public static JsonNode? Resolve(JsonNode? schema) =>
        schema switch
        {
            JsonObject when (string?)schema["$ref"] is { } pointer => Resolve(
                pointer
                    .Split('/')
                    .Skip(1)
                    .Aggregate(schema.Root, (node, step) =>
                        node is JsonArray ? node[int.Parse(step, provider: null)]! : node[step]!
                    )
            ),
            JsonObject when schema["oneOf"] is JsonArray choices => Resolve(
                choices.First(choice => choice!["type"]?.ToString() != "null")
            ),
            _ => schema,
        };

    public string Fill(Func<string, string> valueOf) =>
        Placeholder().Replace(Path, match => valueOf(match.Groups["name"].Value));

    public override string ToString() => $"{Method} {Path}";

    [GeneratedRegex(@"\{(?<name>\w+)\}", RegexOptions.NonBacktracking)]
    private static partial Regex Placeholder();
}
