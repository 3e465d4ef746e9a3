using System.Text.Json.Nodes;

namespace Wayfare.EndToEnd.Tests.ApiDocuments;

/// <summary>
/// <see cref="ApiChanges"/> for a whole OpenAPI document. Two kinds of new "required" break nobody: a field that only
/// answers have, and a body without which the route was refused anyway. For an answer, it is the reverse that breaks.
/// </summary>
internal static class OpenApiChanges
{
    /// <summary>These need one of two fields, which a schema's list of required fields cannot say.</summary>
    private static readonly string[] NeedOneOfTheirFields = ["SeatSelection", "RetimeOrder"];

    public static IEnumerable<string> Breaking(JsonNode before, JsonNode after)
    {
        var comparable = before.DeepClone();
        var promisesGone = MarkAnswerFields(comparable, after);
        MarkIndispensableBodies(comparable);
        return ApiChanges.Breaking(comparable, after).Concat(promisesGone);
    }

    private static IEnumerable<JsonNode> RequestBodies(JsonNode document) =>
        from path in document["paths"]!.AsObject()
        from operation in path.Value!.AsObject()
        where operation.Value!["requestBody"] is not null
        select operation.Value!["requestBody"]!;

    private static void MarkIndispensableBodies(JsonNode document)
    {
        foreach (var body in RequestBodies(document))
        {
            var schema = Route.Resolve(body["content"]!["application/json"]?["schema"]);
            var isFile = schema is null;
            if (isFile || schema!["required"] is not null || NeedOneOfTheirFields.Contains(schema.GetPropertyName()))
                body["required"] = true;
        }
    }

    /// <returns>The fields that an answer no longer promises.</returns>
    private static List<string> MarkAnswerFields(JsonNode before, JsonNode after)
    {
        var inRequests = new HashSet<string>();
        foreach (var body in RequestBodies(before))
            AddSchemasUsedBy(body, inRequests);

        var gone = new List<string>();
        foreach (
            var (name, schema) in before["components"]!["schemas"]!
                .AsObject()
                .Where(schema => !inRequests.Contains(schema.Key))
        )
        {
            var promised = after["components"]!["schemas"]![name]?["required"];
            gone.AddRange(
                ApiChanges
                    .Names(schema!["required"])
                    .Except(ApiChanges.Names(promised))
                    .Select(field => $"{name}.{field} may now be missing")
            );
            schema["required"] = promised?.DeepClone();
        }

        return gone;
    }

    private static void AddSchemasUsedBy(JsonNode? node, HashSet<string> names)
    {
        if (node is JsonObject && (string?)node["$ref"] is { } pointer && names.Add(pointer.Split('/')[3]))
            AddSchemasUsedBy(node.Root["components"]!["schemas"]![pointer.Split('/')[3]], names);

        var children = node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray;
        foreach (var child in children ?? [])
            AddSchemasUsedBy(child, names);
    }
}
