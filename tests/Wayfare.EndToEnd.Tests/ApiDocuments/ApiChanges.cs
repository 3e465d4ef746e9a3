using System.Text.Json.Nodes;

namespace Wayfare.EndToEnd.Tests.ApiDocuments;

/// <summary>
/// Finds what would break a program written against an earlier API document: anything gone or changed, and anything
/// newly required.
/// </summary>
internal static class ApiChanges
{
    private static readonly string[] Prose = ["description", "summary", "tags", "title"];

    public static IEnumerable<string> Breaking(JsonNode? before, JsonNode? after, string path = "")
    {
        switch (before, after)
        {
            case (JsonObject old, JsonObject changed):
                var isNewlyRequired = changed["required"] is JsonValue flag && (bool)flag && old["required"] is null;
                var namesFields = path.EndsWith("/properties", StringComparison.Ordinal);
                return old.Where(field => namesFields || !(Prose.Contains(field.Key) || field.Key == "required"))
                    .SelectMany(field =>
                        changed.ContainsKey(field.Key)
                            ? Breaking(field.Value, changed[field.Key], $"{path}/{field.Key}")
                            : [$"{path}/{field.Key} is gone"]
                    )
                    .Concat(
                        namesFields
                            ? []
                            : Names(changed["required"])
                                .Except(Names(old["required"]))
                                .Select(name => $"{path}: {name} is now required")
                    )
                    .Concat(isNewlyRequired ? [$"{path} is now required"] : []);
            case (JsonArray old, JsonArray changed) when path.EndsWith("/parameters", StringComparison.Ordinal):
                JsonNode? Twin(JsonArray list, JsonNode? parameter) =>
                    list.FirstOrDefault(other => (string?)other!["name"] == (string?)parameter!["name"]);
                return old.SelectMany(parameter =>
                        Breaking(parameter, Twin(changed, parameter), $"{path}/{parameter!["name"]}")
                    )
                    .Concat(
                        changed
                            .Where(parameter => Twin(old, parameter) is null && (bool?)parameter!["required"] == true)
                            .Select(parameter => $"{path}/{parameter!["name"]} is new and required")
                    );
            case (JsonArray old, JsonArray changed):
                return old.Where(item => changed.All(other => Breaking(item, other, path).Any()))
                    .Select(item => $"{path} no longer has {item?.ToJsonString()}");
            default:
                return JsonNode.DeepEquals(before, after) ? [] : [$"{path} changed or is gone"];
        }
    }

    public static IEnumerable<string> Names(JsonNode? required) =>
        (required as JsonArray)?.Select(name => (string)name!) ?? [];
}
